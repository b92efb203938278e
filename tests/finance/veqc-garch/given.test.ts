import { describe, expect, it } from 'vitest';
import type { Parameter } from '../../../finance/markets/parameters.js';
import { row } from '../../../finance/markets/parameters.js';
import { calibrate } from '../../../finance/markets/veqc-garch/calibrate.js';
import { slowestRoot } from '../../../finance/markets/veqc-garch/stability.js';
import { readSystem, writeSystem } from '../../../finance/markets/veqc-garch/table.js';
import { lookUp, PAPER_ROWS, PAPER_SETTINGS, usHistory, usSettings } from './fixtures.js';

const omitting = (factor: string, term: string) =>
  PAPER_ROWS.filter((old) => old.factor !== factor || old.term !== term);
const setting = (factor: string, term: string, value: number) => [...omitting(factor, term), row(factor, term, value)];
const adopt = (rows: Parameter[], changes = {}) => calibrate({ ...PAPER_SETTINGS, ...changes }, undefined, rows);

describe("the paper's parameters", () => {
  const system = readSystem(PAPER_SETTINGS, adopt(PAPER_ROWS).parameters);

  it('start at the medians, with a covariance that is expected to stay put', () => {
    const { arch, garch, omega, start } = system;
    expect(start.rates).toEqual([0.04, 0.05]);
    expect(start.change).toEqual(Array(7).fill(0));
    expect(omega[2][3]).toBe(53.547e-6);
    for (const [i, entries] of start.covariance.entries()) {
      const next = entries.map((entry, j) => (arch[i] * arch[j] + garch[i] * garch[j]) * entry + omega[i][j]);
      expect(entries).toEqual(next.map((entry) => expect.closeTo(entry, 16)));
    }
    expect(adopt(PAPER_ROWS).warnings).toEqual([]);
  });

  it('survive being written and read', () => {
    expect(readSystem(PAPER_SETTINGS, writeSystem(system))).toEqual(system);
  });

  it("have a slowest root that solves one of the rates' own quadratics", () => {
    const largerRoot = (ar: number, pull: number) => (1 + ar - pull + Math.sqrt((1 + ar - pull) ** 2 - 4 * ar)) / 2;
    expect(slowestRoot(system)).toBeCloseTo(Math.max(largerRoot(0.41995, 0.01514), largerRoot(0.14807, 0.02119)), 12);
  });

  it('give way to views and fixed values, which may also fill a gap', () => {
    const changes = { views: { short_rate: 0.03, wages: 0.04 }, fixed: { prices: { ar: 0.5 } } };
    const calibration = adopt(omitting('wages', 'drift'), changes);
    expect(lookUp(calibration, 'short_rate', 'start').value).toBe(0.03);
    expect(lookUp(calibration, 'wages', 'drift').value).toBeCloseTo(Math.log(1.04) / 12, 15);
    expect(lookUp(calibration, 'prices', 'ar').value).toBe(0.5);
  });

  it('draw a warning when the rates return slowly, or never', () => {
    expect(adopt(setting('bond_yield', 'adjust.level', -0.001)).warnings).toEqual([
      expect.stringMatching(/half-life of 49/),
    ]);
    expect(adopt(omitting('bond_yield', 'adjust.level')).warnings).toEqual([expect.stringMatching(/unit root/)]);
  });

  it.each<[string, Parameter[], RegExp]>([
    ['an unknown factor', setting('wage', 'ar', 0), /"wage".*Did you mean "wages"/],
    ['an unknown term', setting('wages', 'omega.price', 0), /Did you mean "omega.prices"/],
    ['a repeated row', [...PAPER_ROWS, row('wages', 'ar', 0)], /ar of wages more than once/],
    ['no median', omitting('bond_yield', 'median'), /no median for bond_yield.*market.views.bond_yield/],
    ['no variance', omitting('wages', 'omega.wages'), /Add the row "wages,omega.wages,VALUE"/],
    [
      'half a starting covariance',
      setting('short_rate', 'start.covariance.short_rate', 1e-3),
      /no start.covariance.bond_yield/,
    ],
    ['a NaN', setting('wages', 'ar', NaN), /Make it a finite number/],
    ['a median in per cent', setting('short_rate', 'median', 4), /0.035 for 3.5%/],
    ['a start of zero with no shift', setting('short_rate', 'start', 0), /start of short_rate.*market.rate_shift/],
    ['a drift in a rate', setting('short_rate', 'drift', 0.001), /Make it zero/],
    ['an asymmetric omega', setting('wages', 'omega.prices', 0), /equal to the omega/],
    ['a negative variance', setting('wages', 'omega.wages', -1), /not positive definite: the variance of wages/],
    [
      'a correlation above 1',
      setting('prices', 'omega.wages', 1e-6),
      /not positive definite: the covariances of wages and prices/,
    ],
    ['explosive variance', setting('wages', 'garch', 0.99), /explosive.*garch\^2 of wages/],
    ['an explosive index', setting('wages', 'ar', 1.01), /explosive: the ar of wages/],
    ['explosive rates', setting('short_rate', 'adjust.spread', -0.01), /explosive.*eigenvalue/],
  ])('are refused with %s', (_, rows, message) => {
    expect(() => adopt(rows)).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
    );
  });
});

describe('a published table', () => {
  const history = usHistory({ to: '2007-12' });
  const { parameters } = calibrate(usSettings(), history, undefined);
  const reusable = parameters.filter(({ term }) => term !== 'log_likelihood' && term !== 'observations');

  it('comes back unchanged, with its history or without', () => {
    expect(calibrate(usSettings(), history, parameters).parameters).toEqual(reusable);
    expect(calibrate(usSettings({ rate_shift: undefined, views: {} }), undefined, parameters).parameters).toEqual(
      reusable,
    );
  });

  it('keeps its coefficients and takes its start from a later history, however short', () => {
    for (const from of ['1985-01', '2022-09']) {
      const later = calibrate(usSettings(), usHistory({ from }), parameters);
      expect(lookUp(later, 'short_rate', 'start').value).toBeCloseTo(0.0313, 15);
      expect(later.parameters.filter(({ term }) => !term.startsWith('start'))).toEqual(
        reusable.filter(({ term }) => !term.startsWith('start')),
      );
      expect(() => calibrate(usSettings(), undefined, later.parameters)).not.toThrow();
    }
  });

  it('is refused under another shift or frequency', () => {
    expect(() => calibrate(usSettings({ rate_shift: 0.01 }), history, parameters)).toThrow(
      /shift of 2%.*market.rate_shift/,
    );
    expect(() => calibrate(usSettings(), usHistory({ quarterly: true }), parameters)).toThrow(
      /history.frequency to month/,
    );
  });
});

it('asks for a history or parameters when it has neither', () => {
  expect(() => calibrate(usSettings(), undefined, undefined)).toThrow(/Add a history, or give market.parameters/);
});
