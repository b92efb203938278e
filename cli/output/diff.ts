import type { Diff } from '../../stages/commands/diff.js';
import type { Difference } from '../../stages/diff/figures.js';
import { amount, columns, counted, percent, signed, withError } from './format.js';

const MAX_ROWS = 10;

const VERDICTS = { same: '', real: 'real', noise: 'within Monte Carlo noise', unknown: '' };

export function diffText(diff: Diff): string[] {
  const shown = (value: unknown) => JSON.stringify(value) ?? 'unset';
  const sections: Record<string, string[]> = {
    Inputs: inputs(diff),
    Settings: diff.settings.map(({ path, before, after }) => `  ${path}: ${shown(before)} -> ${shown(after)}`),
    Parameters: parameters(diff.parameters),
    Funding: figures(diff.funding),
    'Allocation at time 0': figures(diff.allocation, percent),
    'Weights on the strategies': figures(diff.weights, percent),
    'Risk of the optimum': diff.risk.length > 0 ? figures(diff.risk) : ['  neither result has an optimum'],
    Attribution: attribution(diff),
  };
  return [
    `From ${diff.before} to ${diff.after}, case ${diff.case}`,
    ...Object.entries(sections).flatMap(([title, lines]) => [
      '',
      title,
      ...(lines.length > 0 ? lines : ['  no change']),
    ]),
  ];
}

function inputs({ history, files }: Diff): string[] {
  const { revised } = history;
  return [
    ...history.summary.map((news) => `  history: ${news}`),
    ...revised
      .slice(0, MAX_ROWS)
      .map(({ series, date, before, after }) => `    ${series} ${date.slice(0, 7)}: ${before} -> ${after}`),
    ...(revised.length > MAX_ROWS ? [`    and ${revised.length - MAX_ROWS} more, which --json lists`] : []),
    ...files.map(
      ({ key, file, rows_added, rows_removed }) =>
        `  ${key} (${file}): ${counted(rows_added, 'row')} new or revised, ${rows_removed} gone or replaced`,
    ),
  ];
}

/** Coefficients that moved most, against their own size, first. The covariances are too many to read. */
function parameters(all: Difference[]): string[] {
  const move = ({ before, after }: Difference) =>
    Math.abs((after ?? 0) - (before ?? 0)) / Math.max(Math.abs(after ?? 0), Math.abs(before ?? 0));
  const telling = all.filter(({ name }) => !/ (omega|start)\.|^model /.test(name));
  const largest = (telling.length > 0 ? telling : all).toSorted((a, b) => move(b) - move(a)).slice(0, MAX_ROWS);
  const rest = all.length - largest.length;
  return [
    ...figures(largest.map((row) => ({ ...row, std_error: null }))),
    ...(rest > 0 ? [`  and ${rest} more, which --json lists`] : []),
  ];
}

function figures(rows: (Difference & { verdict?: keyof typeof VERDICTS })[], format: typeof amount = amount): string[] {
  if (rows.every(({ before, after }) => before === after)) return [];
  return columns([
    ['', 'before', 'after', 'change', ''],
    ...rows.map(({ name, before, after, std_error, verdict = 'same' }) => {
      const style = /ratio|probability/.test(name) ? (value: number | null) => percent(value, 2) : format;
      const change = before === null || after === null ? '' : signed(withError(after - before, std_error, style));
      return [name, style(before), style(after), change, VERDICTS[verdict]];
    }),
  ]);
}

function attribution({ attribution }: Diff): string[] {
  if (!attribution) return ['  not computed'];
  const { before, after, steps, total } = attribution;
  return columns([
    ['', 'CVaR', 'funding ratio'],
    ['before', amount(before.cvar), percent(before.funding_ratio, 2)],
    ...[...steps, total].map(({ step, cvar, std_error, funding_ratio }) => [
      `  ${step}`,
      signed(withError(cvar, std_error)),
      signed(percent(funding_ratio, 2)),
    ]),
    ['after', amount(after.cvar), percent(after.funding_ratio, 2)],
  ]);
}
