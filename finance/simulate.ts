import { InputError } from '../errors.js';
import { copy, drawNormals, seedStreams } from '../numerics/kernels.js';
import { blocksIn, LANES, newPaths, type Paths } from '../numerics/paths.js';
import { newRow, rowAfter, storeBlock, withRows } from '../numerics/rows.js';
import type { AssetSettings } from '../schemas/assets.js';
import { factorNames } from '../schemas/factors.js';
import { recordOf } from '../schemas/records.js';
import { assetOn } from './assets/index.js';
import { type Chunk, requireFinite } from './chunks.js';
import { type MarketModel, marketBlock } from './markets/index.js';

export interface Simulation {
  chunk: Chunk;
  seed: number;
  periods: number;
  periodsPerYear: number;
  assets: Record<string, AssetSettings>;
}

const STREAM_FAMILY = { train: 0, test: 1 };

/** Factors at times 0 to `periods`, and the assets' gross returns over each period. */
export function simulate(
  model: MarketModel,
  simulation: Simulation,
): { factors: Record<string, Paths>; returns: Record<string, Paths> } {
  const { chunk, periods } = simulation;
  const { scenarios } = chunk;
  const [factorKeys, assetKeys] = [factorNames(model.structure), Object.keys(simulation.assets)];
  const factors = recordOf(factorKeys, () => newPaths(scenarios, periods + 1));
  const returns = recordOf(assetKeys, () => newPaths(scenarios, periods));

  let finite = true;
  withRows(() => {
    const market = marketBlock(model);
    const steps = stepsInPeriod(market.stepsPerYear, simulation.periodsPerYear);
    const [streams, shocks] = [newRow(4), newRow(market.shocks)];
    const followed = factorKeys.map((name) => ({ name, row: market.factor(name), path: newRow(periods + 1) }));
    const held = assetKeys.map((name) => ({
      name,
      asset: assetOn(market, simulation.assets[name]),
      path: newRow(periods),
    }));

    for (let block = 0; block < blocksIn(scenarios); block++) {
      seedStreams(streams, simulation.seed, STREAM_FAMILY[chunk.sample], chunk.first + block * LANES);
      market.reset();
      for (const { row, path } of followed) copy(path, row);
      for (let period = 0; period < periods; period++) {
        for (const { asset } of held) asset.open();
        for (let step = 0; step < steps; step++) {
          drawNormals(shocks, streams, market.shocks);
          market.advance(shocks);
          for (const { asset } of held) asset.step();
        }
        for (const { asset, path } of held) asset.close(rowAfter(path, period));
        for (const { row, path } of followed) copy(rowAfter(path, period + 1), row);
      }
      for (const { name, path } of followed) finite = storeBlock(factors[name], block, path) && finite;
      for (const { name, path } of held) finite = storeBlock(returns[name], block, path) && finite;
    }
  });

  if (finite) return { factors, returns };
  for (const name of factorKeys) requireFinite(factors[name], name, chunk, 0);
  for (const name of assetKeys) requireFinite(returns[name], `the return of ${name}`, chunk, 1);
  return { factors, returns };
}

function stepsInPeriod(stepsPerYear: number, periodsPerYear: number): number {
  if (stepsPerYear % periodsPerYear === 0) return stepsPerYear / periodsPerYear;
  throw new InputError(
    `The market moves ${stepsPerYear} times a year, so it cannot give ${periodsPerYear} periods a year. ` +
      'Choose a longer scenarios.step.',
  );
}
