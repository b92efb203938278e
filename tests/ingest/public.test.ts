import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Project, ROOT, STUDY } from '../cli/rig.js';
import { lifeTable, series } from './readers.js';

const PUBLIC = join(ROOT, '../shared/data/public');
const read = (path: string) => readFileSync(join(PUBLIC, path));

describe.skipIf(!existsSync(PUBLIC))('files as their publishers serve them', () => {
  const FACTORS = { sum: ['Mkt-RF', 'RF'], unit: 'percent', values: 'returns' };

  test.each<[string, object, string, number, string, number]>([
    ['boe-database.csv', { column: 'IUDSOIA' }, '2019-09', 0.7101, '2020-08', 0.0545],
    ['ecb-portal-euribor-3m.csv', { column: 'FM.M.U2.EUR.RT.MM.EURIBOR3MD_.HSTA' }, '1994-01', 6.91, '2025-02', 2.5249],
    ['fred-DGS10-new-header.csv', { column: 'DGS10' }, '2005-01', 4.14, '2026-01', 4.26],
    ['fred-DGS10-old-header.csv', { column: 'DGS10' }, '2002-02', 4.88, '2020-07', 0.55],
    ['fred-DTB3.csv', { column: 'DTB3' }, '1954-01', 1.02, '2024-04', 5.25],
    ['fred-UNRATE.xls', { column: 'UNRATE' }, '1948-01', 3.4, '2023-03', 3.5],
    ['goyal-welch-2022-monthly.csv', { column: 'Index' }, '1871-01', 4.44, '2022-12', 3839.5],
    ['goyal-welch-Data2024.xlsx', { column: 'price', sheet: 'Monthly' }, '1871-01', 4.44, '2024-12', 5881.63],
    ['gsw-FED-SVENY.csv', { column: 'SVENY01' }, '1961-06', 2.9011, '2023-06', 5.3818],
    ['msci-historyIndex.xls', { column: 'WORLD Standard' }, '1969-12', 100, '2024-02', 3337.204],
    ['oecd-DP_LIVE.csv', { column: 'Value', where: { LOCATION: 'USA' } }, '1956-01', 0.3745318, '2022-11', 7.110323],
    ['shiller-datahub.csv', { column: 'Dividend', missing: 0 }, '1871-01', 0.26, '2023-06', 68.71],
    ['treasury-daily-par-yield.csv', { column: '10 Yr' }, '2000-01', 6.68, '2000-12', 5.12],
  ])('%s is read from its first whole month to its last', async (file, x, first, opening, last, closing) => {
    const months = Object.entries(await series(read(`market/${file}`), x));
    expect([months[0], months.at(-1)]).toEqual([
      [first, opening],
      [last, closing],
    ]);
  });

  test("French's monthly returns compound to those of the yearly table below them", async () => {
    const index = await series(read('market/french-F-F_Research_Data_Factors.CSV'), FACTORS);
    expect(index['1927-12'] / index['1926-12']).toBeCloseTo(1 + 0.2947 + 0.0312, 2);
    expect(Object.keys(index).at(-1)).toBe('2024-12');
  });

  test.each([
    ['soa-t17.csv', 101, 0.00245],
    ['soa-t952-finland-1988-pensioner-male.xml', 111, 0.000646],
    ['soa-t953-finland-1988-pensioner-female.xml', 111, 0.000594],
    ['ssa-PerLifeTables_M_Alt2_TR2020.csv', 78 * 120, 0.006045],
  ])('%s is a life table', async (file, rates, first) => {
    const { table, notes } = await lifeTable([read(`mortality/${file}`)], { years: 'calendar' });
    expect([table.male.length, table.male[0], notes]).toEqual([rates, first, []]);
  });

  test('the seven-factor model is estimated from the merged history, over the months that all its series cover', async () => {
    const indices = {
      euro_equity: { column: 'europe_equity_tr_usd' },
      us_equity: { column: 'equity_tr_eom' },
      real_estate: { column: 'reit_tr' },
      wages: { column: 'wage' },
      prices: { column: 'cpi' },
    };
    const rates = {
      short_rate: { column: 'tbill_3m', unit: 'percent' },
      bond_yield: { column: 'cmt_5y', unit: 'percent' },
    };
    const project = new Project({
      name: 'seven',
      as_of: '2019-12',
      history: { file: join(PUBLIC, 'market/us-monthly-full.csv'), series: { ...rates, ...indices } },
      market: { ...STUDY.market, indices: Object.keys(indices), views: {} },
    });
    const run = await project.run('--until', 'estimate');
    for (const factor of Object.keys(indices)) {
      const levels = project.rows(run, 'history', { series: factor }).map(({ value }) => Number(value));
      expect(levels).toHaveLength(355);
      const term = (name: string) => project.value(run, 'parameters', { factor, term: name });
      // The drift is near the mean log growth, within two of that mean's standard errors.
      const growth = levels.slice(1).map((level, i) => Math.log(level / levels[i]));
      const mean = growth.reduce((a, b) => a + b) / growth.length;
      const error = Math.hypot(...growth.map((own) => own - mean)) / growth.length;
      expect(Math.abs(term('drift') - mean)).toBeLessThan(2 * error);
      expect(term('arch') ** 2 + term('garch') ** 2).toBeLessThan(1);
    }
  });

  test("the Texas cash flows are optimised on the Academy's scenarios, with later claims valued at the horizon", async () => {
    const [flows, us] = ['liabilities/texas-trs-cashflows.csv', 'scenarios/airg-US.csv'];
    const assets = Object.fromEntries(
      ['US', 'INT', 'INTGOV', 'LTCORP', 'MONEY'].map((name) => [name, join(PUBLIC, `scenarios/airg-${name}.csv`)]),
    );
    const project = new Project({
      name: 'texas',
      scenarios: { file: { assets, values: 'cumulative', step: 'month' } },
      liabilities: { cash_flows: { file: join(PUBLIC, flows) }, scale: 1e-9, valuation: { rate: 0.07 } },
      fund: { capital: 210.5, deficit: { borrow: 'US' } },
      strategies: Object.keys(assets).map((name) => ({ name, type: 'fixed-mix', weights: { [name]: 1 } })),
      optimize: { method: 'fund-of-funds', confidence: 0.9 },
    });
    const run = await project.run('--until', 'optimize');
    const numbers = (path: string) =>
      `${read(path)}`
        .trim()
        .split('\n')
        .map((line) => line.split(',').map(Number));
    const claims = numbers(flows)
      .slice(1)
      .map(([, , paidIn, benefits, expenses]) => (benefits + expenses - paidIn) / 1e9);
    const later = claims.slice(30).reduce((value, claim, i) => value + claim / 1.07 ** (i + 1), 0);
    const surpluses = numbers(us).map(
      (index) =>
        index[360] * claims.slice(0, 30).reduce((units, claim, i) => units - claim / index[12 * (i + 1)], 210.5) -
        later,
    );
    const risk = (strategy: string, measure: string) => project.value(run, 'risk', { strategy, measure });
    expect(risk('US', 'mean') / (surpluses.reduce((a, b) => a + b) / 200)).toBeCloseTo(1, 5);
    for (const name of Object.keys(assets))
      expect(risk('optimal', 'cvar')).toBeLessThanOrEqual(risk(name, 'cvar') + 1e-6);
  });
});
