import type { AssetSettings } from '../../schemas/assets.js';
import { type Month, stepsPerYear } from '../../schemas/calendar.js';
import { factorNames } from '../../schemas/factors.js';
import { assetsOfType, marketAssets } from '../../schemas/holdings.js';
import { recordOf } from '../../schemas/records.js';
import { returnsInto } from '../assets/index.js';
import { matchingReturn } from '../assets/matching.js';
import { basisOf, type Owed } from '../liabilities/basis.js';
import { valueToday } from '../liabilities/claims.js';
import { realisedPensions } from '../liabilities/roll.js';
import type { History } from '../markets/history.js';
import { completeHistory, curveOf, type MarketModel } from '../markets/index.js';
import type { RealisedStep } from './account.js';
import { trajectoryOf } from './trajectory.js';

/** Each rate factor in one row of a completed history, the last by default. */
export function ratesIn(
  { months, series }: History,
  model: MarketModel,
  row = months.length - 1,
): Record<string, number> {
  return recordOf(factorNames(model.structure, 'rate'), (name) => series[name][row]);
}

/**
 * What happened from `since` to the history's end, to liabilities that are given as they stood at `from`. Bonds that
 * history does not quote are priced on the model's curve.
 */
export function realisedSteps(
  history: History,
  since: Month,
  model: MarketModel,
  assets: Record<string, AssetSettings>,
  owed?: Owed & { from: Month },
): RealisedStep[] {
  const frequency = stepsPerYear(history.frequency);
  const [complete, indices] = [completeHistory(model, history), factorNames(model.structure, 'index')];
  const trajectory = trajectoryOf(complete, since, indices);
  const opening = history.months.indexOf(since);
  const returnsAt = (row: number) =>
    returnsInto(row - opening, trajectory, frequency, marketAssets(assets), curveOf(model));
  const rows = history.months.map((_, row) => row).slice(opening + 1);
  if (!owed) return rows.map((row) => ({ returns: returnsAt(row), claim: 0 }));

  const start = history.months.indexOf(owed.from);
  const basis = basisOf(owed.basis, model);
  const pensions = realisedPensions(
    owed.schedule,
    basis.indexation,
    trajectoryOf(complete, owed.from, indices),
    frequency,
  );
  const valueAt = (row: number) =>
    valueToday(pensions.remaining(row - start), basis, ratesIn(complete, model, row), 1 / frequency);
  return rows.map((row) => {
    const claim = pensions.claim(row - start);
    const matched = recordOf(assetsOfType(assets, 'matching'), () =>
      matchingReturn(valueAt(row - 1), { ...valueAt(row), claim }),
    );
    return { returns: { ...returnsAt(row), ...matched }, claim };
  });
}
