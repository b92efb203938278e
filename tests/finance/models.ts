import { expect } from 'vitest';
import { calibrate } from '../../finance/markets/estimators.js';
import type { History } from '../../finance/markets/history.js';
import { type MarketModel, marketBlock } from '../../finance/markets/index.js';
import { type Parameter, readerOf } from '../../finance/markets/parameters.js';
import { simulate } from '../../finance/simulate.js';
import { crossSection, LANES, positionOf } from '../../numerics/paths.js';
import { firstLane, lanesOf, newRow, withRows } from '../../numerics/rows.js';
import { factorNames, observedFactors, structureOf } from '../../schemas/factors.js';
import { market } from '../../schemas/market.js';
import { recordOf } from '../../schemas/records.js';

export function fitted(settings: object, history?: History, given?: Parameter[]) {
  const parsed = market.parse(settings);
  const calibration = calibrate(parsed, history, given);
  return { structure: structureOf(parsed), ...calibration, value: readerOf(calibration.parameters).required };
}

function pathsOf(model: MarketModel, scenarios: number, periods: number, periodsPerYear: number, seed: number) {
  const chunk = { sample: 'train', first: 0, scenarios } as const;
  return simulate(model, { chunk, seed, periods, periodsPerYear, assets: {}, factors: factorNames(model.structure) })
    .factors;
}

/** Gives a factor's values across the scenarios at the end of a period. */
export function simulated(model: MarketModel, scenarios: number, periods: number, periodsPerYear = 1) {
  const paths = pathsOf(model, scenarios, periods, periodsPerYear, 1);
  return (factor: string, period = periods) => crossSection([paths[factor]], period);
}

/** One scenario as a history of the observed factors, and the truth about all of them. */
export function simulatedHistory(
  model: MarketModel,
  periods: number,
  frequency: History['frequency'] = 'month',
  seed = 1,
) {
  const length = frequency === 'month' ? 1 : 3;
  const paths = pathsOf(model, 1, periods, 12 / length, seed);
  const months = Array.from({ length: periods + 1 }, (_, t) => 24002 + t * length);
  const truth = (name: string) =>
    Float64Array.from(months, (_, t) => paths[name].values[positionOf(paths[name], 0, t)]);
  const series = observedFactors(model.structure).map(({ name, kind }) => [
    name,
    kind === 'index' ? truth(name).map(Math.exp) : truth(name),
  ]);
  return { history: { frequency, months, series: Object.fromEntries(series) }, truth };
}

/** Every factor at time 0, and after each step of chosen shocks. */
export const stepped = (model: MarketModel, steps: number[][]) =>
  withRows(() => {
    const block = marketBlock(model);
    const shocks = newRow(block.shocks);
    const read = () => recordOf(factorNames(model.structure), (name) => firstLane(block.factor(name)));
    // A first run leaves state behind, which `reset` must clear.
    lanesOf(shocks, block.shocks).fill(-1.5);
    for (const _ of steps) block.advance(shocks);
    block.reset();
    const start = read();
    const later = steps.map((values) => {
      expect(values).toHaveLength(block.shocks);
      for (const [i, value] of values.entries()) lanesOf(shocks, block.shocks)[i * LANES] = value;
      block.advance(shocks);
      return read();
    });
    return [start, ...later];
  });
