import { join } from 'node:path';
import { ROOT, shipped } from '../cli/rig.js';

const percent = (column) => ({ column, unit: 'percent' });
const index = (name) => ({ type: 'index', index: name });
const ZERO = { type: 'zero-coupon', maturity: 10 };
const NOMINAL = { cash_flows: 'benefits.csv', valuation: { rate: 0.05 } };

const HISTORY = {
  file: join(ROOT, 'data/us-quarterly.csv'),
  frequency: 'quarter',
  from: '1985-03',
  series: {
    short_rate: percent('tbill_3m'),
    two_years: percent('cmt_2y'),
    bond_yield: percent('cmt_10y'),
    equity: { column: 'equity_tr' },
    bonds: { column: 'bond_10y_tr' },
    prices: { column: 'cpi' },
    price: { column: 'sp500_price' },
    dividend: { column: 'sp500_dividend_12m' },
  },
};

const fitted = (market, bonds) => ({
  as_of: '2006-12',
  history: HISTORY,
  market,
  assets: { cash: { type: 'money-market', rate: 'short_rate' }, bonds, equity: index('equity') },
  liabilities: { cash_flows: 'benefits.csv', indexation: { prices: 1 } },
  scenarios: { train: 200, years: 3 },
});

/** Each gives the assets cash, bonds and equity, and claims worth 65 to 80. */
export const SOURCES = {
  'veqc-garch': fitted(
    {
      model: 'veqc-garch',
      short_rate: 'short_rate',
      bond_yield: 'bond_yield',
      indices: ['equity', 'prices'],
      rate_shift: 0.02,
    },
    { type: 'bond-fund', yield: 'bond_yield', duration: 5 },
  ),
  'regime-switching': fitted({ model: 'regime-switching' }, ZERO),
  lognormal: fitted({ model: 'lognormal', indices: ['equity', 'bonds'], liability: 'prices' }, index('bonds')),
  'var-nelson-siegel': fitted(
    {
      model: 'var-nelson-siegel',
      price: 'price',
      dividend: 'dividend',
      curve: { 0.25: 'short_rate', 2: 'two_years', 10: 'bond_yield' },
      indices: ['prices'],
    },
    ZERO,
  ),
  'two-layer-dcc': fitted(
    {
      model: 'two-layer-dcc',
      macro: [
        { index: 'prices', regressors: ['lag1.prices'] },
        { rate: 'short_rate', regressors: ['lag1.short_rate'] },
      ],
      returns: [{ index: 'bonds' }, { index: 'equity', over: 'lag1.short_rate' }],
    },
    index('bonds'),
  ),
  'scenarios.file': { scenarios: { file: 'scenarios.csv', years: 3 }, liabilities: NOMINAL },
  'tree.file': { tree: { file: 'tree.csv' } },
};

const HALF = { risky_share: 0.5 };
const FUNDS = { hedge: 'safe', performance: 'risky' };

/** By the row of the manual's table. The fixed mix, its twin, the two funds and the module all hold the same. */
export const STRATEGIES = {
  'buy-and-hold': HALF,
  'fixed-mix': HALF,
  'target-date': HALF,
  cppi: { multiplier: 2, floor_rate: 0.05 },
  'extended-cppi': { multiplier: 2, floor: 0.8 },
  'static-twin': { multiplier: 2, floor: 0.75 },
  'two-fund': { risk_aversion: 2, ...FUNDS },
  'two-fund, derived funds': { risk_aversion: 10 },
  'floor-rule': { risk_aversion: 2, floor: 0.8, ...FUNDS },
  'floor-rule, derived funds': { risk_aversion: 10, floor: 0.8 },
  module: { module: 'half.js' },
};

export const OPTIMISERS = ['fund-of-funds', 'surplus-frontier', 'multistage'];

/** A study with a case for each optimiser; the first is its base. */
export function studyOf(source: string, strategies: string[], optimisers: string[], backtest: boolean) {
  const sectionsOf = (method: string) => ({
    optimize: { method, confidence: 0.9, ...(method === 'surplus-frontier' && { points: 2 }) },
    ...(method === 'multistage' && SOURCES[source].market && { tree: { times: [1, 3], branching: [10, 10] } }),
    ...(backtest && { backtest: { from: '2006-09' } }),
  });
  return {
    name: source,
    ...SOURCES[source],
    fund: { capital: 100 },
    mixes: { safe: { cash: 0.2, bonds: 0.8 }, risky: { equity: 1 } },
    strategies: strategies.map((name) => ({ name, type: name.split(',')[0], ...STRATEGIES[name] })),
    ...sectionsOf(optimisers[0]),
    cases: Object.fromEntries(optimisers.slice(1).map((method) => [method, sectionsOf(method)])),
    report: { html: false },
  };
}

const withoutLastColumns = (csv: string, kept: number) => csv.replace(/^.+$/gm, (line) => `${line.split(',', kept)}`);

/** The benefits and the tree are illustrative. */
export const INPUTS = {
  'benefits.csv': `year,benefits\n${[1, 2, 3, 4, 5, 6, 7, 8].map((year) => `${year},10\n`).join('')}`,
  'half.js': 'export default () => ({ cash: 0.1, bonds: 0.4, equity: 0.5 });',
  'scenarios.csv': withoutLastColumns(shipped('tests/cases/fund-of-funds/scenarios.csv'), 5).replace('euro_', ''),
  'tree.csv': `node,parent,time,probability,cash,bonds,equity,claim,liability_value
0,,0,1,1,1,1,0,70
1,0,1,0.25,1.03,1.08,0.85,10,66
2,0,1,0.5,1.03,1.04,1.1,10,63
3,0,1,0.25,1.03,0.98,1.25,10,60
`,
};
