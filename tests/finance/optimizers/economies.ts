import { pathsOf } from '../../../finance/chunks.js';
import type { FrontierProblem } from '../../../finance/optimizers/surplus-frontier.js';

/** Illustrative scenarios as plain arrays: [scenario][period], and the last liability value by scenario. */
interface Economy {
  returns: Record<string, number[][]>;
  claims: number[][];
  owed: number[];
}

function normalsFrom(seed: number): () => number {
  let state = 12345 + 7919 * seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A liability of 100 that pays out a share of itself each period, and that the asset `match` follows exactly. */
export function economyOf(scenarios: number, periods: number, { seed = 1, volatility = 0.18 } = {}): Economy {
  const normal = normalsFrom(seed);
  const paths = Array.from({ length: scenarios }, () => {
    let owed = 100;
    return Array.from({ length: periods }, (_, period) => {
      const [rates, prices, shares] = [normal(), normal(), normal()];
      const match = Math.exp(0.035 + 0.05 * rates + 0.025 * prices);
      const claim = (owed * match) / (periods + 2 - period);
      owed = owed * match - claim;
      const cash = Math.exp(0.02 + 0.005 * prices);
      const bonds = Math.exp(0.04 + 0.06 * rates);
      return { cash, bonds, equity: Math.exp(0.06 + 0.02 * rates + volatility * shares), match, claim, owed };
    });
  });
  const column = (name: keyof (typeof paths)[0][0]) => paths.map((path) => path.map((step) => step[name]));
  return {
    returns: { cash: column('cash'), bonds: column('bonds'), equity: column('equity'), match: column('match') },
    claims: column('claim'),
    owed: paths.map((path) => path[periods - 1].owed),
  };
}

export function problemOf(
  { returns, claims, owed }: Economy,
  { assets = Object.keys(returns), chunkSize = owed.length, unit = 1, capital = 100, costs = {}, borrow = true } = {},
): FrontierProblem {
  const periods = claims[0].length;
  const chunks = Array.from({ length: Math.ceil(owed.length / chunkSize) }, (_, chunk) => {
    const first = chunk * chunkSize;
    const count = Math.min(chunkSize, owed.length - first);
    return {
      returns: Object.fromEntries(
        assets.map((name) => [name, pathsOf(count, periods, (s, t) => returns[name][first + s][t])]),
      ),
      claim: pathsOf(count, periods, (s, t) => unit * claims[first + s][t]),
      liability: pathsOf(count, periods + 1, (s) => unit * owed[first + s]),
    };
  });
  return {
    chunks,
    periodsPerYear: 1,
    rules: { assets, costs, borrow: borrow && assets.includes('cash') ? 'cash' : undefined },
    fund: { capital: unit * capital, holdings: {} },
    discount: 0.7,
    matching: assets.filter((name) => name === 'match'),
  };
}

export function momentsOf(values: ArrayLike<number>) {
  const all = Array.from(values);
  const mean = all.reduce((total, value) => total + value, 0) / all.length;
  return { mean, sd: Math.sqrt(all.reduce((total, value) => total + (value - mean) ** 2, 0) / (all.length - 1)) };
}

/** Every mix whose weights are multiples of 1 / steps. */
export function gridOf(assets: string[], steps: number, left = steps): Record<string, number>[] {
  const [first, ...rest] = assets;
  if (rest.length === 0) return [{ [first]: left / steps }];
  return Array.from({ length: left + 1 }, (_, taken) =>
    gridOf(rest, steps, left - taken).map((mix) => ({ [first]: taken / steps, ...mix })),
  ).flat();
}
