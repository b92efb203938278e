import { addScaled, fill, linear, minimum, type Row, record } from '../../numerics/kernels.js';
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
    const runs = outcomes.map((_, strategy) => projector.runner(strategy));
    for (let block = 0; block < blocksIn(count); block++) {
      projector.load(block);
      for (let i = 0; i < runs.length; i++) outcomes[i].set(lanesOf(runs[i]()), block * LANES);
    }
  });
  return outcomes.map((outcome) => outcome.subarray(0, count));
}

/** The wealth, at times 0 to the horizon, of a fund that gives each strategy a share of its capital and its claims. */
export function blendedWealth(projection: Projection, weights: readonly number[], scenarios: Scenarios): Paths {
  const blended = newPaths(scenariosIn(scenarios), projection.horizon.periods + 1);
  withRows(() => {
    const [projector, wealth] = [new Projector(projection, scenarios), newRows(blended.times)];
    const run = blendRunner(projector, weights, wealth, newRows(blended.times));
    for (let block = 0; block < blocksIn(blended.scenarios); block++) {
      projector.load(block);
      run();
      storeBlock(blended, block, wealth[0]);
    }
  });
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
    const projector = new Projector(projection, scenarios);
    const [wealth, own] = [newRows(projection.horizon.periods + 1), newRows(projection.horizon.periods + 1)];
    const runs = blends.map((weights) => blendRunner(projector, weights, wealth, own));
    const [cushion, least] = [newRow(), newRow()];
    const findLeast = record(() => {
      fill(least, 0);
      for (let time = 1; time < wealth.length; time++) {
        linear(cushion, 1, wealth[time], -floor, projector.liabilities[time], noise);
        minimum(least, least, cushion);
      }
    });
    for (let block = 0; block < blocksIn(scenariosIn(scenarios)); block++) {
      projector.load(block);
      for (const [blend, run] of runs.entries()) {
        run();
        findLeast();
        const lanes = lanesOf(least).subarray(0, scenariosIn(scenarios) - block * LANES);
        for (const value of lanes) if (value < 0) breaches[blend]++;
      }
    }
  });
  return breaches;
}

/** Gives a function that fills `total` with a blend's wealth at every time in the loaded block. It spoils `own`. */
function blendRunner(projector: Projector, weights: readonly number[], total: Row[], own: Row[]): () => void {
  const clear = record(() => {
    for (const row of total) fill(row, 0);
  });
  const steps = weights.flatMap((weight, strategy) => {
    if (weight === 0) return [];
    const addShare = record(() => {
      for (const [time, row] of total.entries()) addScaled(row, weight, own[time], row);
    });
    return [projector.runner(strategy, own), addShare];
  });
  return () => {
    clear();
    for (const step of steps) step();
  };
}
