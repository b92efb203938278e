import { addScaled, fill, linear, minimum, type Row } from '../../numerics/kernels.js';
import { blocksIn, LANES, newPaths, type Paths } from '../../numerics/paths.js';
import { lanesOf, newRow, newRows, storeBlock, withRows } from '../../numerics/rows.js';
import { wealthOf } from './portfolio.js';
import { type Projection, Projector, type Scenarios, scenariosIn } from './projector.js';

export type { Projection, Scenarios };

/** Paths are stored to seven digits, and the rounding compounds: a loss below this share of the fund is none. */
export const NOISE = 1e-5;

/** [strategy][scenario]: wealth at the horizon, less the value of any claims beyond it. */
export function outcomesOf(projection: Projection, scenarios: Scenarios): Float64Array[] {
  const count = scenariosIn(scenarios);
  const outcomes = projection.strategies.map(() => new Float64Array(blocksIn(count) * LANES));
  withRows(() => {
    const projector = new Projector(projection, scenarios);
    for (let block = 0; block < blocksIn(count); block++) {
      projector.load(block);
      for (const [strategy, outcome] of outcomes.entries())
        outcome.set(lanesOf(projector.run(strategy)), block * LANES);
    }
  });
  return outcomes.map((outcome) => outcome.subarray(0, count));
}

/** The wealth, at times 0 to the horizon, of a fund that gives each strategy a share of its capital and its claims. */
export function blendedWealth(projection: Projection, weights: readonly number[], scenarios: Scenarios): Paths {
  const blended = newPaths(scenariosIn(scenarios), projection.horizon.periods + 1);
  followBlends(projection, [weights], scenarios, (_, block, wealth) => storeBlock(blended, block, wealth[0]));
  return blended;
}

/** For each blend, the number of scenarios in which wealth is below `floor` times the liability after some claim. */
export function breachesOf(
  projection: Projection,
  blends: (readonly number[])[],
  floor: number,
  scenarios: Scenarios,
): number[] {
  const breaches = blends.map(() => 0);
  const noise = NOISE * Math.abs(wealthOf(projection.fund));
  withRows(() => {
    const [cushion, least] = [newRow(), newRow()];
    followBlends(projection, blends, scenarios, (blend, block, wealth, liabilities) => {
      fill(least, 0);
      for (let time = 1; time < wealth.length; time++) {
        linear(cushion, 1, wealth[time], -floor, liabilities[time], noise);
        minimum(least, least, cushion);
      }
      const lanes = lanesOf(least).subarray(0, scenariosIn(scenarios) - block * LANES);
      for (const value of lanes) if (value < 0) breaches[blend]++;
    });
  });
  return breaches;
}

/** Shows `visit` each blend's wealth at every time, a block at a time, with that block's liabilities. */
function followBlends(
  projection: Projection,
  blends: (readonly number[])[],
  scenarios: Scenarios,
  visit: (blend: number, block: number, wealth: Row[], liabilities: Row[]) => void,
): void {
  const times = projection.horizon.periods + 1;
  withRows(() => {
    const projector = new Projector(projection, scenarios);
    const [own, total] = [newRows(times), newRows(times)];
    for (let block = 0; block < blocksIn(scenariosIn(scenarios)); block++) {
      projector.load(block);
      for (const [blend, weights] of blends.entries()) {
        for (const row of total) fill(row, 0);
        for (const [strategy, weight] of weights.entries()) {
          if (weight === 0) continue;
          projector.run(strategy, own);
          for (let time = 0; time < times; time++) addScaled(total[time], weight, own[time], total[time]);
        }
        visit(blend, block, total, projector.liabilities);
      }
    }
  });
}
