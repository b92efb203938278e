import { describe, expect, it } from 'vitest';
import { InputError } from '../../errors.js';
import { returnsInto } from '../../finance/assets/index.js';
import { chunksOf, crossSection } from '../../finance/chunks.js';
import { row } from '../../finance/markets/parameters.js';
import { calibrate } from '../../finance/markets/veqc-garch/calibrate.js';
import { simulate } from '../../finance/simulate.js';
import { LANES, positionOf } from '../../numerics/paths.js';
import { normalsOf } from '../numerics/lanes.js';
import { PAPER_ROWS, PAPER_SETTINGS } from './veqc-garch/fixtures.js';

const FACTORS = ['short_rate', 'bond_yield', 'euro_equity', 'us_equity', 'real_estate', 'wages', 'prices'];
const ASSETS = {
  cash: { type: 'money-market', rate: 'short_rate' },
  bonds: { type: 'bond-fund', yield: 'bond_yield', duration: 5 },
  euro_equity: { type: 'index', index: 'euro_equity' },
  us_equity: { type: 'index', index: 'us_equity' },
  real_estate: { type: 'index', index: 'real_estate' },
};

function run({ scenarios = LANES, first = 0, sample = 'train', changes = [], ...rest } = {}) {
  const isKept = (old) => !changes.some(({ factor, term }) => old.factor === factor && old.term === term);
  const { parameters } = calibrate(PAPER_SETTINGS, undefined, [...PAPER_ROWS.filter(isKept), ...changes]);
  const simulation = { seed: 1, periods: 20, periodsPerYear: 1, assets: ASSETS, factors: FACTORS, ...rest };
  return simulate({ structure: PAPER_SETTINGS, parameters }, { ...simulation, chunk: { sample, first, scenarios } });
}

const pathOf = (paths, scenario) =>
  Array.from({ length: paths.times }, (_, time) => paths.values[positionOf(paths, scenario, time)]);

// The model of Hilli, Koivu and Pennanen (2010) as they print it, with rates in per cent.
const DRIFT = [0, 0, 7.5e-3, 7.5e-3, 5e-3, 2e-3, 3e-3];
const AR = [0.41995, 0.14807, 0, 0, 0, 0.96233, 0.93422];
const C = [0.25788, 0.29816, 0.41952, 0.38588, 0.28071, 0.318125, 0];
const G = [0.88301, 0.91236, 0.86412, 0.91373, 0.94117, 0.81056, 0];
const OMEGA = [
  [202.241],
  [71.004, 170.507],
  [-0.46, 30.889, 202.43],
  [0.723, 9.2, 53.547, 25.33],
  [-1.622, -3.682, 54.036, 14.05, 44.769],
  [-0.015, 0.134, 0.021, 0.003, -0.094, 0.01],
  [-0.105, -0.277, 0.199, 0.021, 0.179, 0.019, 0.198],
].map((line) => line.map((entry) => entry * 1e-6));

function correlated(covariance, normals) {
  const root = covariance.map(() => []);
  return covariance.map((line, i) => {
    for (const [j, entry] of line.entries()) {
      const rest = root[i].reduce((left, value, k) => left - value * root[j][k], entry);
      root[i].push(i === j ? Math.sqrt(rest) : rest / root[j][j]);
    }
    return root[i].reduce((shock, value, k) => shock + value * normals[k], 0);
  });
}

/** [month][factor], from time 0: rates as decimals and indices as logs. `shift` and `ceiling` are in per cent. */
function plainMarket(draws, lane, months, { shift = 0, ceiling = Infinity }) {
  const [short, bond] = [Math.log(4 + shift), Math.log(5 + shift)];
  let x = [short, bond, 0, 0, 0, 0, 0];
  let d = x.map(() => 0);
  let h = OMEGA.map((line, i) => line.map((entry, j) => entry / (1 - C[i] * C[j] - G[i] * G[j])));
  const path = [x];
  for (let month = 0; month < months; month++) {
    const z = x.map((_, i) => draws[(7 * month + i) * LANES + lane]);
    const u = correlated(h, z);
    const pull = [0.01514 * (x[1] - x[0] - (bond - short)), -0.02119 * (x[1] - bond), 0, 0, 0, 0, 0];
    d = d.map((last, i) => AR[i] * last + pull[i] + u[i]);
    x = x.map((last, i) => last + DRIFT[i] + d[i]);
    h = h.map((line, i) => line.map((last, j) => C[i] * C[j] * u[i] * u[j] + G[i] * G[j] * last + OMEGA[i][j]));
    path.push(x);
  }
  return path.map((logs) => logs.map((log, i) => (i < 2 ? Math.min(Math.exp(log) - shift, ceiling) / 100 : log)));
}

const plainReturns = (from, to, duration) => [
  Math.exp(from[0] / 12),
  from[1] / 12 + ((1 + to[1]) / (1 + from[1])) ** -duration,
  ...[2, 3, 4].map((i) => Math.exp(to[i] - from[i])),
];

describe('the simulation', () => {
  const ceiling = row('model', 'max_rate', 0.055);

  it.each([
    ['over 82 years', { periods: 82 }, {}],
    ['by the quarter, on the test sample', { periods: 40, periodsPerYear: 4, sample: 'test', first: 37, seed: 9 }, {}],
    ['with a shift', { changes: [row('model', 'rate_shift', 0.02)] }, { shift: 2 }],
    ['with a ceiling', { changes: [ceiling] }, { ceiling: 5.5 }],
    ['with a duration that is not whole', { assets: { ...ASSETS, bonds: { ...ASSETS.bonds, duration: 7.3 } } }, {}],
  ])('follows the printed equations on the same shocks, %s', (_, settings, rates) => {
    const { periods = 20, periodsPerYear = 1, assets = ASSETS, sample, first, seed } = settings;
    const { factors, returns } = run(settings);
    const months = 12 / periodsPerYear;
    const draws = normalsOf(7 * months * periods, { seed, first, family: Number(sample === 'test') });
    let [factorError, returnError] = [0, 0];
    for (let lane = 0; lane < LANES; lane++) {
      const market = plainMarket(draws, lane, months * periods, rates);
      const monthly = market.slice(1).map((to, month) => plainReturns(market[month], to, assets.bonds.duration));
      for (const [i, name] of FACTORS.entries()) {
        const gaps = pathOf(factors[name], lane).map((value, time) => value - market[time * months][i]);
        factorError = Math.max(factorError, ...gaps.map((gap) => Math.abs(gap) / (i < 2 ? 0.05 : 1)));
      }
      for (const [i, name] of Object.keys(assets).entries()) {
        const growth = (period) => monthly.slice(period * months, (period + 1) * months).reduce((g, r) => g * r[i], 1);
        const gaps = pathOf(returns[name], lane).map((value, period) => Math.abs(value / growth(period) - 1));
        returnError = Math.max(returnError, ...gaps);
      }
    }
    expect(factorError).toBeLessThan(4e-5);
    expect(returnError).toBeLessThan(2e-5);
  });

  it('caps the rates that it shows, and leaves the paths beneath as they were', () => {
    const [free, capped] = [run().factors, run({ changes: [ceiling] }).factors];
    for (const name of ['short_rate', 'bond_yield']) {
      expect(Math.max(...free[name].values)).toBeGreaterThan(0.08);
      expect(capped[name].values).toEqual(free[name].values.map((rate) => Math.min(rate, 0.055)));
    }
    expect(capped.wages).toEqual(free.wages);
  });

  it("gives the year-20 quantiles of a separate implementation in NumPy, on the paper's parameters", () => {
    const { factors, returns } = run({ scenarios: 20_000 });
    const quantilesOf = (paths) => {
      const sorted = crossSection([paths], paths.times - 1).sort();
      return [1000, 10_000, 19_000].map((rank) => sorted[rank]);
    };
    const levels = {
      short_rate: [2.194, 4.008, 7.33],
      bond_yield: [3.33, 5.008, 7.5],
      wages: [1.425, 1.617, 1.833],
      prices: [1.744, 2.058, 2.425],
    };
    for (const [name, expected] of Object.entries(levels)) {
      const found = quantilesOf(factors[name]).map((x) => (FACTORS.indexOf(name) < 2 ? 100 * x : Math.exp(x)));
      for (const [i, value] of found.entries()) expect(Math.abs(value / expected[i] - 1), name).toBeLessThan(0.02);
    }
    const gross = {
      cash: [1.0227, 1.0411, 1.0747],
      bonds: [0.9822, 1.0498, 1.1388],
      euro_equity: [0.8291, 1.0951, 1.4509],
      us_equity: [0.8996, 1.0942, 1.3357],
      real_estate: [0.8714, 1.0622, 1.2964],
    };
    for (const [name, expected] of Object.entries(gross)) {
      const found = quantilesOf(returns[name]);
      for (const [i, value] of found.entries()) expect(Math.abs(value - expected[i]), name).toBeLessThan(0.02);
    }
  });

  it('gives a scenario the same bits in any chunk, for any horizon and whatever else is asked for', () => {
    const whole = run({ scenarios: 200 });
    const parts = chunksOf('train', 200, 37).map((chunk) =>
      run({ ...chunk, periods: 8, assets: { bonds: ASSETS.bonds }, factors: ['wages'] }),
    );
    const [bonds, wages] = [parts.map(({ returns }) => returns.bonds), parts.map(({ factors }) => factors.wages)];
    expect(crossSection(bonds, 7)).toEqual(crossSection([whole.returns.bonds], 7));
    expect(crossSection(wages, 8)).toEqual(crossSection([whole.factors.wages], 8));
  });

  it('names the asset, scenario and period of an overflow', () => {
    const attempt = () => run({ first: 100, changes: [row('us_equity', 'drift', 10)] });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow('the return of us_equity in train scenario 101, period 1.');
  });

  it('refuses periods that are not whole steps of the market', () => {
    const quarterly = [row('model', 'steps_per_year', 4)];
    expect(() => run({ changes: quarterly, periodsPerYear: 12 })).toThrow(/moves 4 times a year.*scenarios.step/);
  });
});

describe('a known step', () => {
  const [from, to] = [
    [-0.004, 0.05, 0.1, 0, -1],
    [0.02, 0.06, -0.2, 0, -0.9],
  ];
  const trajectory = Object.fromEntries(from.map((value, i) => [FACTORS[i], [1, value, to[i]]]));
  const near = (values) => values.map((value) => expect.closeTo(value, 14));

  it('earns the rates at its start', () => {
    expect(Object.values(returnsInto(2, trajectory, 12, ASSETS))).toEqual(near(plainReturns(from, to, 5)));
  });

  it('earns no interest in an instant', () => {
    const { cash, bonds } = returnsInto(2, trajectory, Infinity, ASSETS);
    expect([cash, bonds]).toEqual(near([1, (1.05 / 1.06) ** 5]));
  });
});
