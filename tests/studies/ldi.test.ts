import { beforeAll, describe, expect, it } from 'vitest';
import { Project, type Run } from '../cli/rig.js';
import { expectWithin, measuresOf, pipeline } from './pipelines.js';

/**
 * From a separate NumPy implementation of the same conventions, on 100,000 paths: the mean and sd of surplus, the
 * chance of a deficit in per cent, the conditional shortfall and the necessary capital.
 */
const REFERENCE = {
  'mix-b': [356.5, 413.9, 14.9, 185.9, 1559.6],
  'mix-c': [1042.0, 1351.5, 17.1, 381.5, 1315.5],
  'mix-d': [1393.5, 1903.5, 18.0, 443.5, 1231.5],
  'mix-a-unmatched': [49.6, 467.6, 39.8, 387.2, 1740.0],
  'mix-b-unmatched': [273.8, 551.1, 27.8, 364.0, 1601.0],
  'mix-c-unmatched': [998.5, 1322.3, 18.5, 411.6, 1326.6],
  'mix-d-unmatched': [1337.8, 1820.8, 18.2, 444.2, 1243.4],
  'dynamic-m2-k90': [125.4, 204.6, 27.5, 66.3, 1690.2],
  'dynamic-m3-k90': [201.8, 351.9, 34.0, 89.6, 1643.8],
  'dynamic-m4-k90': [259.9, 467.0, 39.5, 112.2, 1610.0],
  'dynamic-m2-k95': [64.2, 106.2, 27.5, 33.2, 1730.4],
  'dynamic-m3-k95': [110.8, 201.7, 34.1, 44.7, 1699.6],
  'dynamic-m4-k95': [153.1, 294.2, 41.0, 55.1, 1672.7],
  'static-m2-k95': [40.3, 55.2, 17.7, 40.1, 1746.7],
  'static-m3-k95': [61.1, 84.0, 18.0, 59.9, 1731.6],
  'static-m2-k90': [82.5, 113.5, 18.2, 79.5, 1716.8],
  'static-m3-k90': [126.8, 175.1, 18.7, 118.1, 1687.3],
  'static-m4-k90': [173.2, 240.4, 19.2, 155.9, 1658.4],
};

const LDI = pipeline('ldi');
const FROM_THE_PAPER = {
  ...LDI,
  strategies: LDI.strategies.filter(({ type }) => type !== 'module'),
  scenarios: { ...LDI.scenarios, test: 0 },
  report: { funding_floor: 0.9 },
  optimize: undefined,
  cases: {},
};

describe("Martellini's study on its 20,000 training paths", () => {
  const project = new Project(FROM_THE_PAPER);
  let run: Run;
  let risk: ReturnType<typeof measuresOf>;
  beforeAll(async () => {
    run = await project.run();
    risk = measuresOf(project, run);
  });

  it('starts fully funded against 1777.15', () => {
    expect(project.rows(run, 'funding')).toMatchObject([{ wealth: expect.closeTo(1777.1472979, 6), funding_ratio: 1 }]);
  });

  it('leaves the matching portfolio no surplus', () => {
    const { mean, sd, cvar, deficit_probability, floor_breach_probability, saving } = risk('mix-a');
    for (const value of [mean, sd, cvar]) expect(Math.abs(value)).toBeLessThan(1e-4);
    expect([deficit_probability, floor_breach_probability, saving]).toEqual([0, 0, expect.closeTo(0, 7)]);
  });

  it.each(Object.entries(REFERENCE))(
    'gives %s the reference figures',
    (name, [mean, sd, deficit, shortfall, capital]) => {
      const ours = risk(name);
      expect(Math.abs(ours.mean - mean)).toBeLessThan(/[ab]-unmatched/.test(name) ? 18 : 0.06 * mean);
      expectWithin(ours.sd, sd, 0.07);
      expect(Math.abs(100 * ours.deficit_probability - deficit)).toBeLessThan(1.6);
      expectWithin(ours.conditional_shortfall, shortfall, 0.09);
      expectWithin(ours.necessary_capital, capital, 0.007);
      expect(ours.saving).toBeCloseTo(1 - ours.necessary_capital / 1777.1472979, 9);
      expect(ours.shortfall_share).toBeCloseTo(ours.conditional_shortfall / 1777.1472979, 9);
    },
  );

  it.each(['m2-k90', 'm3-k90', 'm4-k90', 'm2-k95', 'm3-k95', 'm4-k95'])(
    'gives the dynamic rule %s more deficits than its twin, and smaller ones',
    (point) => {
      const [dynamic, twin] = [risk(`dynamic-${point}`), risk(`static-${point}`)];
      for (const measure of ['mean', 'sd', 'deficit_probability'])
        expect(dynamic[measure]).toBeGreaterThan(twin[measure]);
      for (const measure of ['conditional_shortfall', 'cvar']) expect(dynamic[measure]).toBeLessThan(twin[measure]);
    },
  );
});

describe('the whole study, on fewer paths', () => {
  const crash = { stress: { indices: { equity: -0.3 } } };
  const project = new Project({
    ...LDI,
    scenarios: { ...LDI.scenarios, train: 500, test: 0 },
    cases: { ...LDI.cases, crash },
  });
  let run: Run;
  beforeAll(async () => {
    run = await project.run();
  });
  const allocationIn = (name) => project.rows(run, 'allocation', { case: name, strategy: 'optimal' });

  it('chooses the mix with the mean asked for, and less risk than the frontier without matching', () => {
    const optimal = measuresOf(project, run)('optimal');
    expectWithin(optimal.mean, 376.78, 1e-5);
    expect(optimal.objective).toBe(optimal.sd);
    const frontier = (name) => project.rows(run, 'frontier', { case: 'base', frontier: name });
    expect(frontier('surplus')).toHaveLength(11);
    expect(frontier('surplus')[0].sd).toBeLessThan(1e-3);
    expect(frontier('surplus-unmatched')[0].sd).toBeGreaterThan(300);
    expect([frontier('asset-only').length, frontier('max-sharpe').length]).toEqual([11, 1]);
    const weights = project.rows(run, 'frontier_allocation', { frontier: 'surplus-unmatched', asset: 'matching' });
    expect(new Set(weights.map(({ weight }) => weight))).toEqual(new Set([0]));
  });

  it('names the same rival on the terminal as in the gain table: the steadiest that reaches the mean', async () => {
    const risk = measuresOf(project, run);
    const names = project.rows(run, 'risk', { case: 'base', measure: 'sd' }).map(({ strategy }) => `${strategy}`);
    const reaching = names.filter((name) => name !== 'optimal' && risk(name).mean >= 376.78);
    const [rival] = reaching.sort((a, b) => risk(a).sd - risk(b).sd);
    expect(project.rows(run, 'gain', { case: 'base' })).toMatchObject([{ rival }]);
    expect(await project.output('run', 'study.yaml')).toContain(`best single: ${rival}\n`);
  });

  it('holds that mix through a crash, which costs it 30% of its stocks', () => {
    const stocks = allocationIn('base').find(({ asset }) => asset === 'stocks').weight;
    expect(project.value(run, 'funding', { case: 'crash' }, 'funding_ratio')).toBeCloseTo(1 - 0.3 * stocks, 10);
    for (const [i, { weight }] of allocationIn('crash').entries())
      expect(weight).toBeCloseTo(allocationIn('base')[i].weight, 12);
  });

  it('values the liabilities at 1782.67 with consistent pricing', () => {
    expect(project.value(run, 'funding', { case: 'consistent' }, 'liability_value')).toBeCloseTo(1782.6723927, 6);
  });

  it('blends every family into a fund of funds that is no worse than any', () => {
    const risk = measuresOf(project, run, { case: 'blend' });
    const weights = project.rows(run, 'weights', { case: 'blend' });
    expect(weights).toHaveLength(21);
    for (const { strategy } of weights) expect(risk('optimal').objective).toBeLessThan(risk(strategy).objective + 1e-6);
  });
});
