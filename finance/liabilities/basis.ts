import { firstLane, withRows } from '../../numerics/rows.js';
import { factorNames, offerOf } from '../../schemas/factors.js';
import type { LiabilitySettings } from '../../schemas/liabilities.js';
import { recordOf } from '../../schemas/records.js';
import { type MarketModel, marketBlock } from '../markets/index.js';
import type { PensionTerms } from './pensions.js';
import { indexedOn } from './schedule.js';

export type BasisSettings = Pick<LiabilitySettings, 'indexation' | 'valuation'> & { periodsPerYear: number };

/** The valuation basis. What the study leaves open comes from the model: its bond yield, and its indices' drifts. */
export function basisOf({ indexation, valuation, periodsPerYear }: BasisSettings, model: MarketModel): PensionTerms {
  return withRows(() => {
    const market = marketBlock(model);
    const expectedGrowth = recordOf(indexedOn(indexation), (index) =>
      index in valuation.growth ? Math.log1p(valuation.growth[index]) : market.growth(index),
    );
    const rate = valuation.rate ?? offerOf(model.structure).discountRate;
    return { indexation, rate, spread: valuation.spread, expectedGrowth, periodsPerYear };
  });
}

export function startingRates(model: MarketModel): Record<string, number> {
  return withRows(() => {
    const market = marketBlock(model);
    return recordOf(factorNames(model.structure, 'rate'), (name) => firstLane(market.factor(name)));
  });
}
