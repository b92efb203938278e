import { crossSection } from '../../finance/chunks.js';
import { curveOf, type MarketModel } from '../../finance/markets/index.js';
import { quantiles } from '../../finance/risk/quantiles.js';
import { simulate } from '../../finance/simulate.js';
import type { RowOf } from '../../schemas/tables.js';

const MATURITIES = [0.25, 1, 2, 3, 5, 7, 10, 15, 20, 30];
const LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];
const PATHS = 2000;

/** Continuously compounded nominal yields, today and at each year's end, on paths of their own, which a tree lacks. */
export default function yieldCurves(
  { years, factors }: { years: number; factors: string[] },
  { model }: { model: MarketModel },
) {
  const curve = curveOf(model);
  const chunk = { sample: 'train', first: 0, scenarios: PATHS } as const;
  const paths = simulate(model, { chunk, seed: 1, periods: years, periodsPerYear: 1, assets: {}, factors }).factors;
  const rows: RowOf<'yield_curves'>[] = [];
  for (let time = 0; curve && time <= years; time++) {
    for (const maturity of MATURITIES) {
      const { constant, loadings } = curve.logPrice('nominal', maturity);
      const yields = new Float64Array(PATHS).fill(-constant / maturity);
      for (const [name, loading] of Object.entries(loadings)) {
        const values = crossSection([paths[name]], time);
        for (let i = 0; i < PATHS; i++) yields[i] -= (loading * values[i]) / maturity;
      }
      for (const [i, value] of quantiles(yields, LEVELS).entries())
        rows.push({ time, maturity, quantile: LEVELS[i], value: Number(value.toPrecision(7)) });
    }
  }
  return { rows };
}
