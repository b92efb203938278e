import { beforeAll, describe, expect, test } from 'vitest';
import { BACKTEST, FILES, history, Project, type Run, STUDY, withCell } from './rig.js';

const ASSETS = ['cash', 'bonds', 'equity'];
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

function columnOf(csv: string, name: string): Map<string, number> {
  const [header, ...rows] = csv.split('\n').map((line) => line.split(','));
  return new Map(rows.map((row) => [row[0], Number(row[header.indexOf(name)])]));
}

/** Three men of 70 and two women of 80, each with a pension of 1 that follows prices. */
const PENSIONERS = { 'members.csv': 'age,sex,count,pension\n70,male,3,1\n80,female,2,1\n' };

/** What they are expected to draw in a year counted from 1, at today's prices. */
function pensions(year: number, mortality = 1): number {
  const alive = (age: number, sex: string) => {
    const deaths = columnOf(FILES['life.csv'], `qx_${sex}`);
    const survivals = Array.from({ length: year }, (_, i) => 1 - mortality * (deaths.get(`${age + i}`) ?? 1));
    return age + year > 100 ? 0 : survivals.reduce((product, survival) => product * survival);
  };
  return 3 * alive(70, 'male') + 2 * alive(80, 'female');
}

const annuity = (rate: number, mortality = 1) =>
  total(Array.from({ length: 30 }, (_, i) => pensions(i + 1, mortality) * (1.02 / (1 + rate)) ** (i + 1)));

describe('a backtest with costs, in which one date fails', () => {
  // The fit may leave this month out, but cannot start a simulation from a rate below its shift.
  const data = withCell(history(), '2006-06', 'tbill_3m', () => -3);
  const costs = { cash: 0, bonds: 0.001, equity: 0.005 };
  const project = new Project(
    {
      ...STUDY,
      market: { ...STUDY.market, exclude: ['2006-06'] },
      fund: { capital: 100, costs },
      backtest: { ...BACKTEST, from: '2005-09', capital: 60, compare: ['fixed-mix-50', 'cppi-m2-r5'] },
    },
    { ...PENSIONERS, 'history.csv': data },
  );
  let run: Run;
  beforeAll(async () => {
    run = await project.run('--until', 'backtest');
  });

  const months = [...columnOf(data, 'cpi').keys()].filter((month) => /^\d/.test(month) && month >= '2005-09');
  const [bill, bond, equity, prices] = ['tbill_3m', 'cmt_5y', 'equity_tr', 'cpi'].map((name) =>
    months.map((month) => columnOf(data, name).get(month) as number),
  );
  const weights = (strategy: string, date: unknown) =>
    ASSETS.map((asset) => project.value(run, 'backtest_allocation', { strategy, date: `${date}`, asset }, 'weight'));

  test.each(['optimal', 'first-allocation', 'fixed-mix-50', 'cppi-m2-r5'])(
    'the wealth of %s follows from its allocations and the history',
    (strategy) => {
      const rows = project.rows(run, 'backtest', { strategy });
      expect(rows).toHaveLength(6);
      let [wealth, held, paid] = [60, [0, 0, 0], 0];
      for (const [quarter, row] of rows.entries()) {
        const target = weights(strategy, row.date);
        let cost = 0;
        for (let pass = 0; pass < 20; pass++) {
          cost = total(ASSETS.map((asset, i) => costs[asset] * Math.abs(target[i] * (wealth - cost) - held[i])));
        }
        expect(row.wealth).toBeCloseTo(wealth, 5);
        expect(row.costs).toBeCloseTo(cost, 5);
        expect(row.claims).toBeCloseTo(paid, 9);
        [held, paid] = [target.map((weight) => weight * (wealth - cost)), 0];
        for (let t = 3 * quarter + 1; t <= 3 * quarter + 3 && t < months.length; t++) {
          const grown = [
            held[0] * Math.exp(bill[t - 1] / 1200),
            held[1] * (bond[t - 1] / 1200 + ((100 + bond[t - 1]) / (100 + bond[t])) ** 5),
            (held[2] * equity[t]) / equity[t - 1],
          ];
          const claim = ((pensions(Math.ceil(t / 12)) / 12) * prices[t]) / prices[0];
          [wealth, paid] = [total(grown) - claim, paid + claim];
          held = grown.map((amount) => (amount * wealth) / total(grown));
        }
      }
    },
  );

  test("the first liability value is the annuity at that day's yield", () => {
    const value = project.value(run, 'backtest', { strategy: 'optimal', date: '2005-09-30' }, 'liability_value');
    expect(value).toBeCloseTo(annuity(bond[0] / 100), 6);
  });

  test('the date that fails keeps the previous allocation and is flagged, and the next one carries on', () => {
    const kept = project.rows(run, 'backtest', { strategy: 'optimal', status: 'kept' });
    expect(kept.map(({ date }) => date)).toEqual(['2006-06-30']);
    for (const [i, weight] of weights('optimal', '2006-03-31').entries()) {
      expect(weights('optimal', '2006-06-30')[i]).toBeCloseTo(weight, 12);
    }
    expect(project.rows(run, 'notes', { kind: 'failure' })).toMatchObject([
      { date: '2006-06-30', message: expect.stringContaining('short_rate in 2006-06') },
    ]);
  });

  test('the failure is cached like any result', async () => {
    expect(await project.output('status', 'study.yaml', '--until', 'backtest')).toContain('Everything is cached');
    expect((await project.run('--until', 'backtest')).ran).toBe(0);
  });

  test('the calibration sets what happened beside the forecast of a year before, and hindsight is owned', () => {
    const [row] = project.rows(run, 'calibration', { variable: 'equity', forecast_date: '2005-09-30' });
    expect(row.date).toBe('2006-09-30');
    expect(row.realised).toBeCloseTo(equity[12] / equity[0], 12);
    expect(Number(row.percentile) > 0.5).toBe(Number(row.realised) > Number(row.median));
    const hindsight = project.rows(run, 'notes', { kind: 'hindsight' }).map(({ message }) => message);
    for (const input of ['views', 'life table', 'revisions']) expect(hindsight.join()).toContain(input);
  });
});

test('held weights drift: 50/50 over three periods of +10% and -10% ends at 64.61%', async () => {
  let data = history();
  for (const [i, month] of ['2006-10', '2006-11', '2006-12'].entries()) {
    const from = (name: string) => columnOf(history(), name).get('2006-09') as number;
    data = withCell(data, month, 'equity_tr', () => from('equity_tr') * 1.1 ** (i + 1));
    data = withCell(data, month, 'cpi', () => from('cpi') * 0.9 ** (i + 1));
  }
  const weights = { equity: 0.5, goods: 0.5 };
  const study = {
    ...STUDY,
    market: { ...STUDY.market, exclude: [{ from: '2006-10', to: '2006-12' }] },
    assets: { ...STUDY.assets, goods: { type: 'index', index: 'prices' } },
    liabilities: null,
    strategies: ['buy-and-hold', 'fixed-mix'].map((type) => ({ name: type, type, weights })),
    backtest: { from: '2006-09' },
  };
  const project = new Project(study, { 'history.csv': data });
  const run = await project.run('--until', 'backtest');
  const date = '2006-12-31';
  const held = project.value(run, 'backtest_allocation', { date, strategy: 'buy-and-hold', asset: 'equity' }, 'weight');
  expect(held).toBeCloseTo(0.6461, 4);
  expect(project.value(run, 'backtest', { date, strategy: 'fixed-mix' }, 'turnover')).toBeCloseTo(0.1461, 4);
  expect(project.value(run, 'backtest', { date, strategy: 'fixed-mix' }, 'wealth')).toBeCloseTo(103, 9);
});

describe('stresses', () => {
  const stresses = {
    crash: { indices: { equity: '-30%' } },
    inflation: { indices: { prices: '10%' } },
    rates: { rates: { short_rate: '-1%', bond_yield: '-1%' } },
    'rates-anew': { rates: { short_rate: '-1%', bond_yield: '-1%' }, policy: 'reoptimized' },
    longevity: { mortality: '-20%' },
  };
  const cases = Object.fromEntries(Object.entries(stresses).map(([name, stress]) => [name, { stress }]));
  const project = new Project({ ...STUDY, cases }, PENSIONERS);
  let run: Run;
  beforeAll(async () => {
    run = await project.run('--until', 'optimize');
  });

  const YIELD = 0.0453;
  const share = (asset: string) =>
    project.value(run, 'allocation', { case: 'base', strategy: 'optimal', asset }, 'weight');

  test.each([
    ['base', () => 100, annuity(YIELD)],
    ['crash', () => 100 * (1 - 0.3 * share('equity')), annuity(YIELD)],
    ['inflation', () => 100, 1.1 * annuity(YIELD)],
    ['rates', () => 100 * (1 + share('bonds') * (((1 + YIELD) / (0.99 + YIELD)) ** 5 - 1)), annuity(YIELD - 0.01)],
    ['longevity', () => 100, annuity(YIELD, 0.8)],
  ])('%s values the assets and the liabilities as their closed forms do', (name, wealth, liability) => {
    expect(Math.min(share('equity'), share('bonds'))).toBeGreaterThan(0.01);
    expect(project.value(run, 'funding', { case: name }, 'wealth')).toBeCloseTo(wealth(), 8);
    expect(project.value(run, 'funding', { case: name }, 'liability_value')).toBeCloseTo(liability, 6);
  });

  test("a held policy keeps the base's weights, and a re-optimised one does better", () => {
    const weights = (name: string) => project.rows(run, 'weights', { case: name }).map(({ weight }) => weight);
    const cvar = (name: string) => project.value(run, 'risk', { case: name, strategy: 'optimal', measure: 'cvar' });
    expect(weights('rates')).toEqual(weights('base'));
    expect(cvar('rates-anew')).toBeLessThan(cvar('rates'));
    expect(run.stages.estimate.ran).toBe(1);
  });
});
