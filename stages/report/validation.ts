import { InputError } from '../../errors.js';
import type { FitSettings } from '../../finance/markets/estimators.js';
import type { History } from '../../finance/markets/history.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { diagnose } from '../../finance/validation/diagnostics.js';
import { compareMoments } from '../../finance/validation/moments.js';
import { standardResiduals } from '../../finance/validation/residuals.js';
import { stepsPerYear } from '../../schemas/calendar.js';
import type { RowOf } from '../../schemas/tables.js';

const PATHS = 512;

/** A model set against its history. Only one that was estimated, as `fitted` says, has residuals. */
export default function validation(
  { fitted }: { fitted?: FitSettings },
  { model, history }: { model: MarketModel; history: History },
) {
  const residuals = fitted ? standardResiduals(fitted, model.parameters, history) : {};
  const diagnostics = Object.entries(residuals).flatMap(([factor, values]) =>
    diagnose(values, stepsPerYear(history.frequency)).map((found): RowOf<'diagnostics'> => ({ factor, ...found })),
  );
  try {
    return {
      diagnostics,
      moments: compareMoments(model, history, PATHS).filter(({ historical }) => Number.isFinite(historical)),
    };
  } catch (error) {
    // A model may overflow within the history's length, and still serve a shorter horizon.
    if (error instanceof InputError) return { diagnostics, moments: [] };
    throw error;
  }
}
