import { join } from 'node:path';
import { listed } from '../../errors.js';
import type { RunReport } from '../../stages/commands/run.js';
import type { CaseSummary } from '../../stages/results/summary.js';
import { amount, columns, counted, percent, withError } from './format.js';

const LARGEST_FUNDS = 5;
const REPORT = 'report.html';

/** The recommendation and its risk: the first case in full, and a line for each. */
export function summaryOf({ results, manifest, cases }: RunReport): string[] {
  const [lead] = cases;
  const title = [
    manifest.study,
    manifest.as_of && `as of ${manifest.as_of}`,
    lead.name !== 'base' && `case ${lead.name}`,
  ];
  const tables = Object.keys(manifest.tables);
  const sections = [
    [title.filter(Boolean).join(', '), ...balance(lead)],
    recommendation(lead),
    risk(lead),
    cases.length > 1 ? comparison(cases) : [],
    ...cases.map(backtest),
    warnings(cases),
    [
      `Results: ${results}`,
      ...(REPORT in manifest.attachments ? [`Report:  ${join(results, REPORT)}`] : []),
      ...(tables.length > 0 ? [`Tables:  ${tables.join(', ')}`] : []),
    ],
  ];
  return sections.filter((lines) => lines.length > 0).flatMap((lines, i) => (i > 0 ? ['', ...lines] : lines));
}

function balance({ funding }: CaseSummary): string[] {
  if (!funding || funding.funding_ratio === null) return [];
  const { wealth, liability_value, funding_ratio } = funding;
  return [
    `  Wealth ${amount(wealth)} against liabilities of ${amount(liability_value)}: ${percent(funding_ratio)} funded`,
  ];
}

function recommendation({ allocation, weights, sample }: CaseSummary): string[] {
  if (allocation.length === 0) return [];
  const funds = weights.slice(0, LARGEST_FUNDS).map(({ strategy, weight }) => `${strategy} ${percent(weight)}`);
  if (weights.length > LARGEST_FUNDS) funds.push(`${weights.length - LARGEST_FUNDS} more`);
  return [
    'Recommendation',
    `  Hold now:  ${allocation.map(({ asset, weight }) => `${asset} ${percent(weight)}`).join(', ')}`,
    funds.length > 0
      ? `  By blending:  ${funds.join(', ')}`
      : sample === 'tree'
        ? '  Later decisions are in the table tree_policy'
        : '  And rebalance to it each period',
  ];
}

const level = (confidence: number) => `${Number((100 * confidence).toPrecision(10))}%`;

const SAMPLES = {
  train: 'the training scenarios (± one standard error)',
  test: 'the test scenarios (± one standard error)',
  tree: 'the tree',
};

function risk({ optimal, bestSingle, sample, confidence, objective, discounted }: CaseSummary): string[] {
  if (!optimal && !bestSingle) return [];
  const shown = [
    ...(optimal ? [{ name: 'optimal', risk: optimal }] : []),
    ...(bestSingle ? [{ ...bestSingle, name: `best single: ${bestSingle.name}` }] : []),
  ];
  const row = (label: string, measure: string, format = amount) => [
    label,
    ...shown.map(({ risk }) => withError(risk[measure].value, risk[measure].std_error, format)),
  ];
  return [
    `Surplus at the horizon${discounted ? ' in present value' : ''}, on ${SAMPLES[sample]}`,
    ...columns([
      ['', ...shown.map(({ name }) => name)],
      ...(objective === 'cvar'
        ? []
        : [row(`${objective} (${objective === 'targets' ? 'maximised' : 'minimised'})`, 'objective')]),
      row(`CVaR ${level(confidence)} (a loss)`, 'cvar'),
      row('Chance of a deficit', 'deficit_probability', (value) => percent(value, 2)),
      row('Median', 'median'),
      ...(objective === 'sd' ? [row('Mean', 'mean')] : []),
    ]),
  ];
}

function comparison(cases: CaseSummary[]): string[] {
  const optimised = cases.filter(({ optimal }) => optimal);
  if (optimised.length === 0) return [];
  const assets = [...new Set(optimised.flatMap(({ allocation }) => allocation.map(({ asset }) => asset)))];
  return columns(
    [
      ['Case', 'funded', ...assets, 'confidence', 'CVaR', 'deficit'],
      ...optimised.map(({ name, funding, allocation, confidence, optimal }) => [
        `  ${name}`,
        percent(funding?.funding_ratio),
        ...assets.map((asset) => percent(allocation.find((row) => row.asset === asset)?.weight)),
        level(confidence),
        amount(optimal?.cvar.value),
        percent(optimal?.deficit_probability.value),
      ]),
    ],
    '',
  );
}

const BACKTEST_COLUMNS = [
  ['final wealth', 'final_wealth', amount],
  ['funded', 'final_funding_ratio', percent],
  ['at worst', 'worst_funding_ratio', percent],
  ['drawdown', 'max_drawdown', percent],
  ['turnover/yr', 'yearly_turnover', percent],
] as const;

function backtest({ name, backtest: rows }: CaseSummary): string[] {
  if (rows.length === 0) return [];
  const valueAt = (strategy: string, measure: string) =>
    rows.find((row) => row.strategy === strategy && row.measure === measure)?.value;
  return columns(
    [
      [name === 'base' ? 'Backtest' : `Backtest of ${name}`, ...BACKTEST_COLUMNS.map(([title]) => title)],
      ...[...new Set(rows.map(({ strategy }) => strategy))].map((strategy) => [
        `  ${strategy}`,
        ...BACKTEST_COLUMNS.map(([, measure, format]) => format(valueAt(strategy, measure))),
      ]),
    ],
    '',
  );
}

function warnings(cases: CaseSummary[]): string[] {
  const notes = cases.flatMap((summary) => summary.notes);
  const dates = (wanted: string) =>
    new Set(notes.filter(({ kind, date }) => kind === wanted && date).map(({ date }) => date)).size;
  const lines = [
    ...todaysWarnings(cases),
    ...cases[0].notes.filter(({ kind }) => kind === 'tail').map(({ message }) => message),
    dates('failure') > 0 &&
      `The backtest kept its previous allocation on ${counted(dates('failure'), 'date')} that failed.`,
    notes.some(({ kind }) => kind === 'hindsight') && 'The backtest has the benefit of some hindsight.',
  ].filter(Boolean);
  return lines.length > 0 ? ['Notes (all are in the notes table)', ...lines.map((line) => `  - ${line}`)] : [];
}

/** Each once. One that the first case does not share names those that raised it. */
function todaysWarnings(cases: CaseSummary[]): string[] {
  const of = ({ notes }: CaseSummary) =>
    notes.filter(({ kind, date }) => kind === 'warning' && date === null).map(({ message }) => message);
  return [...new Set(cases.flatMap(of))].map((message) => {
    const names = cases.filter((summary) => of(summary).includes(message)).map(({ name }) => name);
    return names[0] === cases[0].name
      ? message
      : `In ${names.length > 1 ? 'cases' : 'case'} ${listed(names)}: ${message}`;
  });
}
