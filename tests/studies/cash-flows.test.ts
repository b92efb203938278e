import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { recordOf, sum } from '../../schemas/records.js';
import ingestCashFlows from '../../stages/ingest/cash-flows.js';
import { Project, ROOT, STUDY, shipped } from '../cli/rig.js';
import { expectNear, range, zeroPrice } from '../finance/assets/markets.js';
import { refusal } from '../finance/expectations.js';
import { measuresOf, pipeline } from './pipelines.js';

const TEXAS = join(ROOT, '../shared/data/public/liabilities/texas-trs-cashflows.csv');

/** Illustrative. Its claims are CLAIMS. */
const FLOWS = 'year,benefits,contributions,expenses\n2,50,20,1\n1,10,25,1\n4,80,0,2\n';
const CLAIMS = [-14, 31, 0, 82];
const valued = (price) => sum(CLAIMS.map((claim, i) => claim * price(i + 1)));

const START = { real_rate: 0, real_target: 0.007, inflation: 0.01 };

/** Requires the matching portfolio to stay fully funded, and gives the liability value before and after the stress. */
async function matched(market, liabilities, stress) {
  const study = {
    name: 'matched',
    market,
    assets: { cash: { type: 'money-market', rate: 'short_rate' }, matching: { type: 'matching' } },
    liabilities: { cash_flows: 'flows.csv', ...liabilities },
    fund: { funding_ratio: 1 },
    scenarios: { train: 100, years: 3 },
    strategies: [{ type: 'fixed-mix', weights: { matching: 1 } }],
    optimize: { method: 'fund-of-funds' },
    cases: { stressed: { stress } },
  };
  const project = new Project(study, { 'flows.csv': FLOWS });
  const run = await project.run('--until', 'optimize');
  return recordOf(['base', 'stressed'], (name) => {
    const [{ liability_value, funding_ratio }] = project.rows(run, 'funding', { case: name });
    const { mean, sd, deficit_probability } = measuresOf(project, run, { case: name })('optimal');
    expect(funding_ratio).toBeCloseTo(1, 10);
    expect([mean, sd, deficit_probability]).toEqual([expect.closeTo(0, 5), expect.closeTo(0, 5), 0]);
    return liability_value;
  });
}

describe.each([
  {
    market: pipeline('fund-of-funds').market,
    liabilities: { indexation: { prices: 1 }, valuation: { growth: { prices: 0.02 } } },
    price: (years) => (1.02 / 1.05) ** years,
    stress: { rates: { bond_yield: -0.01 }, indices: { prices: 0.1 } },
    stressed: (years) => 1.1 * (1.02 / 1.04) ** years,
  },
  {
    market: pipeline('ldi').market,
    liabilities: { indexation: { prices: 1 } },
    price: (years) => zeroPrice('real', years, START),
    stress: { rates: { real_target: -0.01 }, indices: { prices: 0.1 } },
    stressed: (years) => 1.1 * zeroPrice('real', years, { ...START, real_target: -0.003 }),
  },
  {
    market: pipeline('lognormal').market,
    liabilities: {},
    price: (years) => Math.exp(-0.03 * years),
    stress: { rates: { short_rate: -0.01 } },
    stressed: (years) => Math.exp(-0.02 * years),
  },
])('a schedule under $market.model', ({ market, liabilities, price, stress, stressed }) => {
  it('is valued by its closed form, and matched before and after a stress', async () => {
    expect(await matched(market, liabilities, stress)).toEqual({
      base: expect.closeTo(valued(price), 8),
      stressed: expect.closeTo(valued(stressed), 8),
    });
  });
});

it.each([
  ['var-tree', { model: 'var-nelson-siegel' }, { rates: { level: -0.01 } }],
  ['dcc-tree', parse(shipped('docs/two-layer-dcc.md').split(/```\w*/)[1]).market, { rates: { long_rate: -0.01 } }],
])('matches a schedule in the market of %s, before and after a fall in rates', async (name, market, stress) => {
  const { base, stressed } = await matched(
    { ...market, parameters: join(ROOT, `data/${name}-parameters.csv`) },
    {},
    stress,
  );
  expect(stressed).toBeGreaterThan(1.02 * base);
});

it('pays a schedule from the returns of a scenario file', async () => {
  const rows = [1.02, 1.1].flatMap((gross, i) => range(3).map((period) => `${i + 1},${period + 1},${gross}\n`));
  const study = {
    name: 'imported',
    liabilities: { cash_flows: 'flows.csv', valuation: { rate: 0.04 } },
    fund: { capital: 100 },
    scenarios: { file: 'returns.csv' },
    strategies: [{ name: 'held', type: 'fixed-mix', weights: { cash: 1 } }],
  };
  const project = new Project(study, { 'flows.csv': FLOWS, 'returns.csv': `scenario,period,cash\n${rows.join('')}` });
  const run = await project.run();
  const surplus = (gross) => ((100 * gross + 14) * gross - 31) * gross - 82 / 1.04;
  expect(project.value(run, 'funding', {}, 'liability_value')).toBeCloseTo(
    valued((years) => 1.04 ** -years),
    10,
  );
  expect(measuresOf(project, run)('held').mean).toBeCloseTo((surplus(1.02) + surplus(1.1)) / 2, 4);
});

describe('the cash-flow file', () => {
  async function claimsIn(text, scale = 1) {
    const read = await ingestCashFlows({ liabilities: { scale } }, { file: Buffer.from(text) }, 'f.csv');
    const { years, payments } = read.schedule;
    return range(years).map((year) => payments[year * years]);
  }

  it('nets its columns, in any order of years, and pays nothing in a year with no row', async () => {
    expect(await claimsIn(FLOWS)).toEqual(CLAIMS);
    expect(await claimsIn('\ufeffYear;Claim\r\n1;-3\r\n2;4.5\r\n', 2)).toEqual([-6, 9]);
  });

  it.each([
    ['year,amount\n1,5', /needs either a column "claim"/],
    ['year,claim,benefits\n1,5,5', /needs either a column "claim"/],
    ['year,claim\n2025,5', /f.csv:2.*calendar year.*Set as_of/],
    ['year,claim\n1,5\n1,6', /f.csv:3.*also on line 2/],
    ['year,contributions\n1,-5', /f.csv:2.*no sign/],
    ['year,claim\n1,n/a', /f.csv:2.*not a number/],
  ])('is refused if it reads %j', async (text, message) => {
    await expect(claimsIn(text)).rejects.toThrow(refusal(message));
  });

  it.skipIf(!existsSync(TEXAS))("agrees with the Texas teachers' own roll-forward of their assets", async () => {
    const text = readFileSync(TEXAS, 'utf8');
    const rows = text.trim().split('\n').slice(1);
    const implied = rows
      .map((row) => row.split(',').map(Number))
      .map(([, begin, , , , earned, end]) => begin + earned - end);
    expectNear(await claimsIn(text), implied, 1e-9);
  });
});

it("backtests today's calendar-year cash flows as falling due that long after the start", async () => {
  const study = { ...STUDY, liabilities: { cash_flows: 'flows.csv' }, backtest: { from: '2005-12', every: 'year' } };
  const project = new Project(study, { 'flows.csv': 'year,benefits\n2007,10\n2008,20\n' });
  const run = await project.run();
  expect(project.value(run, 'backtest', { date: '2006-12-31', strategy: 'optimal' }, 'claims')).toBeCloseTo(10, 12);
});
