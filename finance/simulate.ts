import { InputError } from '../errors.js';
import { copy, drawNormals, fuse, type Row, record, recordStep, seedStreams } from '../numerics/kernels.js';
import { blocksIn, LANES, newPaths, type Paths } from '../numerics/paths.js';
import { newRow, rowAfter, storeBlock, withRows } from '../numerics/rows.js';
import type { MarketAsset } from '../schemas/assets.js';
import { recordOf } from '../schemas/records.js';
import type { Asset } from './assets/asset.js';
import { assetOn } from './assets/index.js';
import { type Chunk, requireFinite } from './chunks.js';
import { curveOf, type MarketModel, marketBlock } from './markets/index.js';
import type { MarketBlock } from './markets/market.js';

interface Simulation {
  chunk: Chunk;
  seed: number;
  periods: number;
  periodsPerYear: number;
  assets: Record<string, MarketAsset>;
  /** The factors whose paths are wanted. */
  factors: string[];
}

const STREAM_FAMILY = { train: 0, test: 1 };

/** Factors at times 0 to `periods`, and the assets' gross returns over each period. */
export function simulate(
  model: MarketModel,
  simulation: Simulation,
): { factors: Record<string, Paths>; returns: Record<string, Paths> } {
  const { chunk, periods } = simulation;
  const { scenarios } = chunk;
  const [factorKeys, assetKeys] = [simulation.factors, Object.keys(simulation.assets)];
  const factors = recordOf(factorKeys, () => newPaths(scenarios, periods + 1));
  const returns = recordOf(assetKeys, () => newPaths(scenarios, periods));

  let finite = true;
  withRows(() => {
    const simulator = new Simulator(model, simulation, factors, returns);
    for (let block = 0; block < blocksIn(scenarios); block++) if (!simulator.run(block)) finite = false;
  });

  if (finite) return { factors, returns };
  for (const name of factorKeys) requireFinite(factors[name], name, chunk, 0);
  for (const name of assetKeys) requireFinite(returns[name], `the return of ${name}`, chunk, 1);
  return { factors, returns };
}

/** Fills the paths that it is given, a block at a time. */
class Simulator {
  private readonly streams = newRow(4);
  private readonly followed: { factor: Row; path: Row; paths: Paths }[];
  private readonly held: { asset: Asset; path: Row; paths: Paths }[];
  private readonly traverse: () => void;

  constructor(
    model: MarketModel,
    private readonly simulation: Simulation,
    factors: Record<string, Paths>,
    returns: Record<string, Paths>,
  ) {
    const market = marketBlock(model);
    this.followed = Object.entries(factors).map(([name, paths]) => ({
      factor: market.factor(name),
      path: newRow(paths.times),
      paths,
    }));
    this.held = Object.entries(returns).map(([name, paths]) => ({
      asset: assetOn(market, simulation.assets[name], curveOf(model)),
      path: newRow(paths.times),
      paths,
    }));
    this.traverse = record(() => this.throughHorizon(market));
  }

  /** Returns whether every value is finite. */
  run(block: number): boolean {
    const { seed, chunk } = this.simulation;
    seedStreams(this.streams, seed, STREAM_FAMILY[chunk.sample], chunk.first + block * LANES);
    this.traverse();
    return [...this.followed, ...this.held].map(({ paths, path }) => storeBlock(paths, block, path)).every(Boolean);
  }

  private throughHorizon(market: MarketBlock): void {
    const { followed, held } = this;
    const { periods, periodsPerYear } = this.simulation;
    const steps = stepsInPeriod(market.stepsPerYear, periodsPerYear);
    const shocks = newRow(market.shocks);
    const step = recordStep(() => {
      drawNormals(shocks, this.streams, market.shocks);
      market.advance(shocks);
      fuse(() => {
        for (const { asset } of held) asset.step();
      });
    });

    market.reset();
    for (const { factor, path } of followed) copy(path, factor);
    for (let period = 0; period < periods; period++) {
      for (const { asset } of held) asset.open(period / periodsPerYear);
      for (let done = 0; done < steps; done++) step();
      for (const { asset, path } of held) asset.close(rowAfter(path, period), (period + 1) / periodsPerYear);
      for (const { factor, path } of followed) copy(rowAfter(path, period + 1), factor);
    }
  }
}

function stepsInPeriod(stepsPerYear: number, periodsPerYear: number): number {
  if (stepsPerYear % periodsPerYear === 0) return stepsPerYear / periodsPerYear;
  throw new InputError(
    `The market moves ${stepsPerYear} times a year, so it cannot give ${periodsPerYear} periods a year. ` +
      'Choose a longer scenarios.step.',
  );
}
