import { firstLane, withRows } from '../../numerics/rows.js';
import { factorNames } from '../../schemas/factors.js';
import { recordOf } from '../../schemas/records.js';
import { type BasisSettings, CURVE, discountOf } from '../../schemas/valuation.js';
import { curveOf, type MarketModel, marketBlock } from '../markets/index.js';
import type { Basis } from './discounting.js';
import { growthOf, indexedOn, type Schedule } from './schedule.js';

/** A fund's liabilities: what it expects to pay, and how that is indexed and valued. */
export interface Owed {
  schedule: Schedule;
  basis: BasisSettings;
}

/** What the study leaves open comes from the model: its curve or its bond yield, and its indices' long-run growth. */
export function basisOf(settings: BasisSettings, model?: MarketModel): Basis {
  const { indexation, valuation, periodsPerYear, paymentsPerYear = periodsPerYear } = settings;
  const rate = discountOf(valuation, model?.structure);
  const curve = rate === CURVE && model ? curveOf(model) : undefined;
  const growth = withRows(() => {
    const market = model && marketBlock(model);
    return recordOf(indexedOn(indexation), (index) =>
      index in valuation.growth ? Math.log1p(valuation.growth[index]) : (market?.growth(index) ?? 0),
    );
  });
  const priced = (index: string) => index === curve?.prices && !(index in valuation.growth);
  const expected = (basket: Record<string, number>) => growthOf(basket, (index) => growth[index]);
  return {
    indexation,
    discount: curve ?? rate,
    spread: valuation.spread,
    expectedGrowth: Object.fromEntries(Object.entries(growth).filter(([index]) => !priced(index))),
    unitGrowth: expected(indexation.accrued) / expected(indexation.in_payment),
    periodsPerYear,
    periodsApart: Math.max(1, periodsPerYear / paymentsPerYear),
  };
}

export function startingRates(model?: MarketModel): Record<string, number> {
  if (!model) return {};
  return withRows(() => {
    const market = marketBlock(model);
    return recordOf(factorNames(model.structure, 'rate'), (name) => firstLane(market.factor(name)));
  });
}
