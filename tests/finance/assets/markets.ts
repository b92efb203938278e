import { expect } from 'vitest';
import { simulate } from '../../../finance/simulate.js';
import { positionOf } from '../../../numerics/paths.js';
import { asset } from '../../../schemas/assets.js';
import { factorNames } from '../../../schemas/factors.js';
import { mapValues, sum } from '../../../schemas/records.js';
import { example } from '../lognormal/fixtures.js';
import { fitted } from '../models.js';
import { paperModel } from '../regime-switching/fixtures.js';
import { PAPER_ROWS, PAPER_SETTINGS } from '../veqc-garch/fixtures.js';

const { model, short_rate, bond_yield, indices } = PAPER_SETTINGS;

export const MODELS = {
  'veqc-garch': fitted({ model, short_rate, bond_yield, indices }, undefined, PAPER_ROWS),
  'regime-switching': paperModel({}, { pricing: 'paper' }),
  lognormal: example(),
};

/** More than one block, and the last one part full. */
export const CHUNK = { sample: 'train', first: 0, scenarios: 70 } as const;

export const range = (length: number) => Array.from({ length }, (_, i) => i);
export const total = (length: number, term: (i: number) => number) => sum(range(length).map(term));

export const pathOf = (paths, scenario: number) =>
  range(paths.times).map((time) => paths.values[positionOf(paths, scenario, time)]);

export function simulation(market, years: number, periodsPerYear: number, assets = {}) {
  return simulate(market, {
    chunk: CHUNK,
    seed: 1,
    periods: years * periodsPerYear,
    periodsPerYear,
    assets: mapValues(assets, (settings) => asset.parse(settings)),
    factors: factorNames(market.structure),
  });
}

/** Gives a scenario's factors at a time, by name. */
export const statesOf = (factors, scenario: number) => {
  const paths = mapValues(factors, (values) => pathOf(values, scenario));
  return (time: number) => mapValues(paths, (path) => path[time]);
};

/** The textbook zero-coupon prices for data/ldi-parameters.csv, without correlations. */
export function zeroPrice(kind: 'real' | 'nominal', years: number, { real_rate, real_target, inflation }) {
  const B = (a) => (1 - Math.exp(-a * years)) / a;
  const I = (a, b) => (years - B(a) - B(b) + B(a + b)) / (a * b);
  const c = 1 / 0.9;
  const mean = 0.028 * years + (real_rate - 0.028) * B(1) + (real_target - 0.028) * c * (B(0.1) - B(1));
  const variance = 0.01 ** 2 * I(1, 1) + (0.0165 * c) ** 2 * (I(0.1, 0.1) - 2 * I(0.1, 1) + I(1, 1));
  const deflation = (0.04 ** 2 * I(0.4, 0.4)) / 2 - 0.048 * years - (inflation - 0.048) * B(0.4);
  return Math.exp(variance / 2 - mean + (kind === 'real' ? 0 : deflation));
}

/** Each value is within `tolerance` times the largest expected. */
export function expectNear(actual: ArrayLike<number>, expected: number[], tolerance: number) {
  expect(actual).toHaveLength(expected.length);
  const worst = Math.max(...expected.map((value, i) => Math.abs(actual[i] - value)));
  expect(worst).toBeLessThanOrEqual(tolerance * Math.max(...expected.map(Math.abs)));
}
