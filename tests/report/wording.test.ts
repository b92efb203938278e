import { expect, test } from 'vitest';
import { Edition } from '../../stages/report/page/edition.js';
import { html } from '../../stages/report/page/html.js';
import { markets } from '../../stages/report/sections/markets.js';
import { recommendation } from '../../stages/report/sections/recommendation.js';
import { strategies } from '../../stages/report/sections/strategies.js';

const FACTS = {
  name: 'base',
  confidence: 0.95,
  method: 'fund-of-funds',
  objective: 'cvar',
  discounted: false,
  years: 40,
  periodsPerYear: 1,
  rates: ['short_rate'],
  types: { steady: 'fixed-mix', bold: 'cppi' },
  twins: [],
};

const riskOf = (strategy, measures, std_error = 1) =>
  Object.entries(measures).map(([measure, value]) => ({ sample: 'train', strategy, measure, value, std_error }));

const TABLES = {
  funding: [{ wealth: 100, liability_value: 90, funding_ratio: 100 / 90 }],
  allocation: [{ strategy: 'optimal', asset: 'equity', weight: 1 }],
  risk: [
    ...riskOf('optimal', { cvar: 50, objective: 50, mean: 300, median: 250 }),
    ...riskOf('steady', { cvar: 20, objective: 20, mean: 100, median: 90 }),
    ...riskOf('bold', { cvar: 80, objective: 80, mean: 400, median: 200 }),
  ],
};

/** A section's text, without its charts' pictures. */
function textOf(section, tables = {}, facts = {}) {
  const all = Object.entries({ ...TABLES, ...tables }).map(([name, rows]) => [
    name,
    rows.map((row) => ({ case: 'base', ...row })),
  ]);
  const edition = new Edition(Object.fromEntries(all), { ...FACTS, ...facts }, { unit: '$m', caveats: [] });
  return html`${section(edition, edition).body}`.pieces
    .filter((piece) => typeof piece === 'string')
    .join('')
    .replaceAll('&#39;', "'");
}

test('the headline names its strategy, and says when the holdings will not stay as they are', () => {
  const adviceFor = (strategy) => textOf(recommendation, { weights: [{ strategy, weight: 1 }] });
  expect(adviceFor('bold')).toMatch(/holding of bold, .* Its holdings change over time/);
  expect(adviceFor('steady')).not.toContain('change over time');
});

test('a distant amount carries its date, and is given a scale unless it is discounted', () => {
  expect(textOf(recommendation)).toMatch(/in \$m of year 40.*median surplus then, 250/);
  expect(textOf(recommendation, {}, { discounted: true })).not.toMatch(/year 40|swollen/);
});

test('the first screen warns of a model that is too calm or too sure, and not of a cautious one', () => {
  const moment = (factor, historical) => ({ factor, measure: 'sd', historical, lower: 0.1, upper: 0.2 });
  const covered = (variable, inside) => ({ variable, inside, forecasts: 50, interval: 0.9, p_value: 0.01 });
  const text = textOf(recommendation, {
    moments: [moment('equity', 0.25), moment('bonds', 0.05)],
    coverage: [covered('wages', 38), covered('prices', 50)],
  });
  expect(text).toContain('calmer than history for equity, so');
  expect(text).toContain('In the backtest, wages left');
});

test("the first screen gives a tree's instability, and the holdings that sit on a limit", () => {
  const tree = (seed, weight, objective) => ({ branching: '4-4', seed, asset: 'equity', weight, objective });
  const limit = (constraint, stage) => ({ constraint, stage, limit: 0.2, binding_probability: 1 });
  const text = textOf(recommendation, {
    stability: [tree(1, 0.2, 12), tree(2, 0.45, 10)],
    constraints: [limit('bounds.equity.upper', 0), limit('bounds.cash.lower', 1)],
  });
  expect(text).toContain('Over 2 trees, the CVaR 95% runs from 10.0 to 12.0, and a holding moves by up to 25 points.');
  expect(text).toContain("today's share of equity.");
});

test('strategies that reach a required mean are listed before steadier ones that do not', () => {
  expect(textOf(strategies, {}, { leastMean: 300 })).toMatch(/"row">optimal<.*"row">bold<.*"row">steady</);
});

test('risk is set against the median where a mean is mostly noise', () => {
  expect(textOf(strategies)).not.toContain('It shows medians');
  const risk = [...riskOf('bold', { mean: 9000 }, 8000), ...TABLES.risk];
  expect(textOf(strategies, { risk })).toContain('It shows medians');
});

test('a rate that never moves gets a sentence and no fan', () => {
  const fans = [0, 1].map((time) => ({ strategy: null, variable: 'short_rate', time, quantile: 0.5, value: 0.03 }));
  expect(textOf(markets, { fans })).toBe('<p>In every scenario, short_rate is 3.00%.</p>');
});
