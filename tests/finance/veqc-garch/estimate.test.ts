import { describe, expect, it } from 'vitest';
import type { History } from '../../../finance/markets/history.js';
import { calibrate } from '../../../finance/markets/veqc-garch/calibrate.js';
import { FIELD, TERMS } from '../../../finance/markets/veqc-garch/coefficients.js';
import type { Settings } from '../../../finance/markets/veqc-garch/settings.js';
import { readSystem } from '../../../finance/markets/veqc-garch/table.js';
import { waldPValue } from '../../../numerics/minimize/likelihood.js';
import { formatMonth } from '../../../schemas/calendar.js';
import { readText } from '../data.js';
import {
  lookUp,
  PAPER_ROWS,
  PAPER_SETTINGS,
  referenceHistory,
  settingsWith,
  usHistory,
  usSettings,
  withSeries,
} from './fixtures.js';
import { simulateHistory } from './plain.js';

const estimate = (settings: Settings, history: History) => calibrate(settings, history, undefined);
const ratesOnly = (changes: Partial<Settings> = {}) => usSettings({ indices: [], views: {}, fixed: {}, ...changes });
const us = estimate(usSettings(), usHistory());

describe('on simulated history, the fit', () => {
  it('matches an independent maximum-likelihood fit', () => {
    const views = { short_rate: 0.04, bond_yield: 0.05, equity: 0.08, wages: 0.035, prices: 0.02 };
    const fitted = estimate(settingsWith({ indices: ['equity', 'wages', 'prices'], views }), referenceHistory());
    for (const { where, value, tolerance } of JSON.parse(readText('tests/cases/veqc-estimate/expected.json'))) {
      expect(Math.abs(lookUp(fitted, where.factor, where.term).value - value)).toBeLessThan(tolerance);
    }
    expect(fitted.warnings).toEqual([]);
  });

  it("recovers the paper's seven-factor model, and prunes what the paper holds at zero", () => {
    const truth = readSystem(PAPER_SETTINGS, PAPER_ROWS);
    const views = Object.fromEntries(
      truth.factors.map((name, i) => [name, truth.medians[i] ?? Math.expm1(12 * truth.drift[i])]),
    );
    const fitted = estimate({ ...PAPER_SETTINGS, views, significance: 0.001 }, simulateHistory(truth, 3000, 20100101));
    for (const [i, factor] of truth.factors.entries()) {
      for (const term of TERMS) {
        const { value, stdError } = lookUp(fitted, factor, term);
        const known = truth[FIELD[term]][i];
        expect(Math.abs(value - known), `${factor} ${term}`).toBeLessThanOrEqual(
          known === 0 ? 0 : 3.5 * (stdError ?? 0),
        );
      }
    }
  });

  it('keeps insignificant adjustments of another pattern when the rates need them to be stationary', () => {
    const adjust: Settings['adjust'] = { short_rate: ['level', 'spread'], bond_yield: ['spread'] };
    const settings = settingsWith({ adjust, significance: 1e-12 });
    const truth = { ...readSystem(settings, PAPER_ROWS), adjustLevel: [-0.05, 0], adjustSpread: [0.05, -0.05] };
    const fitted = estimate(settings, simulateHistory(truth, 600, 20100101));
    for (const kept of [lookUp(fitted, 'short_rate', 'adjust.level'), lookUp(fitted, 'bond_yield', 'adjust.spread')]) {
      expect(kept.value).toBeLessThan(0);
      expect(waldPValue(kept.value, kept.stdError ?? 0)).toBeGreaterThan(settings.significance);
    }
  });

  it('has standard errors as large as the scatter of its estimates', () => {
    const settings = settingsWith({ views: { short_rate: 0.04, bond_yield: 0.05 }, significance: 1 });
    const truth = readSystem(settings, PAPER_ROWS);
    const fits = Array.from({ length: 40 }, (_, k) => estimate(settings, simulateHistory(truth, 1500, 7919 * (k + 1))));
    const pairs = [
      ['short_rate', 'ar'],
      ['short_rate', 'adjust.spread'],
      ['bond_yield', 'arch'],
    ] as const;
    for (const [factor, term] of pairs) {
      const known = truth[FIELD[term]][truth.factors.indexOf(factor)];
      const misses = fits
        .map((fitted) => lookUp(fitted, factor, term))
        .map((row) => (row.value - known) / (row.stdError ?? 0));
      // The root mean square of 40 standard normals is 1, give or take 0.11.
      expect(Math.abs(Math.hypot(...misses) / Math.sqrt(40) - 1), `${factor} ${term}`).toBeLessThan(0.35);
    }
  });
});

describe('on US history, the fit', () => {
  it.each(['2007-12', '2008-12', '2015-09', '2020-03', '2020-06'])(
    'keeps the GARCH effects of rates and equity in %s',
    (to) => {
      const { arch } = readSystem(usSettings(), estimate(usSettings(), usHistory({ to })).parameters);
      expect(Math.min(...arch.slice(0, 3))).toBeGreaterThan(0.1);
    },
  );

  it('is the same every time', () => {
    expect(estimate(usSettings(), usHistory())).toEqual(us);
  });

  it("does not depend on a series' scale", () => {
    const calmer = withSeries(usHistory(), 'prices', (level) => 1e6 * level ** 0.001);
    const fitted = estimate(usSettings(), calmer);
    for (const { factor, term, value } of us.parameters.filter((row) => TERMS.some((name) => name === row.term))) {
      expect(lookUp(fitted, factor, term).value).toBeCloseTo(value, 4);
    }
    expect(
      lookUp(fitted, 'prices', 'omega.prices').value / lookUp(us, 'prices', 'omega.prices').value / 1e-6,
    ).toBeCloseTo(1, 3);
  });

  it('is blind to whatever the left-out periods hold', () => {
    const settings = usSettings({ views: {} });
    let spoiled = usHistory();
    const isLeftOut = (t: number) => /2020-0[345]/.test(formatMonth(spoiled.months[t]));
    for (const name of Object.keys(spoiled.series))
      spoiled = withSeries(spoiled, name, (value, t) => (isLeftOut(t) ? -7 : value));
    expect(estimate(settings, spoiled)).toEqual(estimate(settings, usHistory()));
    expect(lookUp(us, 'model', 'observations').value).toBe(453 - 2 - 3 - 2);
  });

  it('starts from the actual rates, with no momentum, when the last period is left out', () => {
    const [during, before] = ['2020-04', '2020-02'].map((to) =>
      readSystem(ratesOnly(), estimate(ratesOnly(), usHistory({ to })).parameters),
    );
    expect(during).toEqual({ ...before, start: { ...before.start, rates: [0.14 / 100, 0.39 / 100], change: [0, 0] } });
  });

  it('takes the long run from views, and otherwise from sample means', () => {
    expect(lookUp(us, 'equity', 'drift').value).toBeCloseTo(Math.log(1.07) / 12, 15);
    expect(lookUp(us, 'bond_yield', 'median').value).toBe(0.045);
    const history = usHistory({ to: '1999-12' });
    const { prices, short_rate: rates } = history.series;
    const fitted = estimate(ratesOnly({ indices: ['prices'] }), history);
    expect(lookUp(fitted, 'prices', 'drift').value).toBeCloseTo(Math.log(prices[179] / prices[0]) / 179, 15);
    const geometricMean = rates.reduce((product, rate) => product * (rate + 0.02) ** (1 / 180), 1);
    expect(lookUp(fitted, 'short_rate', 'median').value).toBeCloseTo(geometricMean - 0.02, 12);
  });

  it('works in quarters, and leaves out each quarter that holds a left-out month', () => {
    const fitted = estimate(usSettings(), usHistory({ quarterly: true }));
    expect(lookUp(fitted, 'model', 'steps_per_year').value).toBe(4);
    expect(lookUp(fitted, 'model', 'observations').value).toBe(151 - 2 - 2 - 2);
    expect(lookUp(fitted, 'equity', 'drift').value).toBeCloseTo(Math.log(1.07) / 4, 15);
  });

  it('holds a fixed coefficient exactly, and reports no error for it', () => {
    const fitted = estimate(ratesOnly({ fixed: { short_rate: { 'adjust.level': -0.003, arch: 0 } } }), usHistory());
    expect(lookUp(fitted, 'short_rate', 'adjust.level')).toMatchObject({ value: -0.003, stdError: null });
    expect(lookUp(fitted, 'short_rate', 'garch').value).toBe(0);
  });

  it("never prunes the paper's two adjustments", () => {
    const fitted = estimate(ratesOnly({ significance: 1e-12 }), usHistory());
    expect(lookUp(fitted, 'short_rate', 'adjust.spread').value).toBeGreaterThan(0);
    expect(lookUp(fitted, 'bond_yield', 'adjust.level').value).toBeLessThan(0);
  });

  it('stops at the limits on half-life and persistence, and says so', () => {
    const fitted = estimate(ratesOnly({ max_half_life: 1, max_persistence: 0.8 }), usHistory());
    const { adjustLevel, arch, garch } = readSystem(ratesOnly(), fitted.parameters);
    expect((1 + adjustLevel[1]) ** 12).toBeCloseTo(0.5, 12);
    expect(arch[0] ** 2 + garch[0] ** 2).toBeCloseTo(0.8, 12);
    expect(fitted.warnings).toContainEqual(expect.stringMatching(/adjust.level of bond_yield .* market.max_half_life/));
    expect(fitted.warnings).toContainEqual(expect.stringMatching(/garch\^2 of short_rate .*market.max_persistence/));
    expect(us.warnings).toEqual([expect.stringMatching(/no steady variance \(omega is on its lower bound/)]);
  });
});

describe('the fit refuses', () => {
  const history = usHistory();
  const { equity, prices } = history.series;
  const refusals: [string, Partial<Settings>, History, RegExp][] = [
    ['a short history', {}, usHistory({ to: '1987-12' }), /36 months give 34 observations.*need 50.*history.from/],
    [
      'a history that is nearly all left out',
      { exclude: [{ from: '1986-01', to: '2030-01' }] },
      history,
      /too short.*market.exclude/,
    ],
    ['a backward range', { exclude: [{ from: '2020-05', to: '2020-03' }] }, history, /market.exclude runs backwards/],
    [
      'a rate at minus the shift',
      {},
      withSeries(history, 'short_rate', (rate, t) => (t === 5 ? -0.02 : rate)),
      /short_rate in 1985-06 is -2%.*market.rate_shift above 2%/,
    ],
    [
      'a view below minus the shift',
      { views: { bond_yield: -0.03 } },
      history,
      /market.views.bond_yield is -3%.*market.rate_shift/,
    ],
    [
      'an index of zero',
      {},
      withSeries(history, 'wages', (level, t) => (t === 0 ? 0 : level)),
      /wages in 1985-01 is 0.*history.series.wages/,
    ],
    ['a constant rate', {}, withSeries(history, 'bond_yield', () => 0.04), /bond_yield is constant.*market.bond_yield/],
    [
      'steady growth',
      {},
      withSeries(history, 'wages', (_, t) => 1.002 ** t),
      /wages is constant, or grows.*market.indices/,
    ],
    [
      'collinear series',
      {},
      withSeries(history, 'wages', (_, t) => equity[t] / prices[t]),
      /^equity, wages and prices are collinear/,
    ],
    ['a view on an unknown factor', { views: { equty: 0.07 } }, history, /market.views.equty.*Did you mean "equity"/],
    [
      'a fixed value for an unknown factor',
      { fixed: { wage: { ar: 0 } } },
      history,
      /market.fixed.wage .*Did you mean "wages"/,
    ],
    [
      'a series that the history lacks',
      { indices: ['equity', 'price'] },
      history,
      /needs price.*Did you mean "prices"/,
    ],
    ['a series used twice', { indices: ['equity', 'equity'] }, history, /uses equity twice/],
    [
      'a pattern that fits as explosive',
      { indices: [], views: {}, fixed: {}, adjust: { short_rate: ['level', 'spread'], bond_yield: ['spread'] } },
      history,
      /explosive.*market.adjust/,
    ],
    ['a fixed ar of 1', { fixed: { wages: { ar: 1 } } }, history, /explosive.*market.fixed.wages.ar/],
    [
      'too much fixed persistence',
      { fixed: { wages: { arch: 0.5, garch: 0.9 } } },
      history,
      /1.06.*market.max_persistence/,
    ],
    [
      'rates that are pushed away',
      { fixed: { bond_yield: { 'adjust.level': 0.01 } } },
      history,
      /explosive.*eigenvalue.*market.fixed/,
    ],
  ];

  it.each(refusals)('%s', (_, changes, given, message) => {
    expect(() => estimate(usSettings(changes), given)).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
    );
  });
});
