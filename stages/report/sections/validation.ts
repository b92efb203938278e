import { distinct, linesOf, rowLabels } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { count, decimal, percent, pValue, withError } from '../page/format.js';
import { type Content, grid, html, list, paragraph, type Section, table } from '../page/html.js';
import { chart } from '../page/plot.js';
import { BLUE, ORANGE, SHADES } from '../page/theme.js';

/** `technical` are the estimator's warnings. */
export function validation(edition: Edition, technical: string[]): Section {
  return {
    title: 'Model validation',
    body: [
      technical.length > 0 && [paragraph('The estimation raised these warnings:'), list(technical)],
      grid(
        moments(edition, 'mean', 'Means', "A rate's mean level, and an index's mean log growth a year."),
        moments(edition, 'sd', 'Volatilities', 'The standard deviation of yearly changes, in logs for an index.'),
        convergence(edition),
      ),
      diagnostics(edition),
      estimates(edition),
    ],
  };
}

function moments(edition: Edition, measure: string, title: string, meaning: string): Content {
  const rows = edition.rows('moments').filter((row) => row.measure === measure);
  const dots = (column: 'median' | 'historical', colour: string) =>
    rows.map((row, i) => ({ x: row[column], y: i + 0.7, colour, size: 50 }));
  const least = Math.min(0, ...rows.flatMap(({ lower, historical }) => [lower, historical]));
  return chart({
    title: `${title}, simulated against historical`,
    reading: `${meaning} The bar is its range over simulated paths of ${count(rows.at(0)?.years)} years, the length of the history, which start from today. History outside the bar means that the model, or a view, departs from the past.`,
    source: 'moments',
    x: { title: 'A year', unit: 'percent', include: [0] },
    y: { rows: rows.length },
    boxes: rows.map(({ lower, upper }, i) => ({ x: lower, x2: upper, y: i + 0.55, y2: i + 0.85, colour: SHADES[1] })),
    dots: [...dots('median', BLUE), ...dots('historical', ORANGE)],
    labels: rowLabels(
      rows.map((row) => `${row.factor}: ${percent(row.historical)} in history, ${percent(row.median)} simulated`),
      least,
    ),
    legend: [
      { name: 'history', colour: ORANGE, shape: 'dot' },
      { name: 'simulated median', colour: BLUE, shape: 'dot' },
      { name: '5% to 95%', colour: SHADES[1], shape: 'box' },
    ],
  });
}

function convergence(edition: Edition): Content {
  const rows = edition
    .rows('convergence')
    .filter(({ sample, measure }) => sample === edition.sample && measure === 'cvar');
  if (rows.length < 2) return undefined;
  const drawn = linesOf([
    { name: rows[0].strategy, colour: BLUE, points: rows.map((row) => ({ x: row.scenarios, y: row.value })) },
  ]);
  return chart({
    title: 'Convergence in the number of scenarios',
    reading: `The same strategy, measured on more and more of ${edition.scenarios}. The line should settle as the band narrows; a late jump is one extreme scenario.`,
    source: 'convergence',
    x: { title: 'Scenarios', scale: 'log', tight: true },
    y: { title: edition.money(edition.cvarName) },
    bands: rows.map(({ scenarios, value, std_error }) => {
      const reach = 2 * (std_error ?? 0);
      return { x: scenarios, y: value - reach, y2: value + reach, colour: SHADES[1], series: 'band' };
    }),
    ...drawn,
    legend: [...drawn.legend, { name: '± two standard errors', colour: SHADES[1], shape: 'box' }],
  });
}

function diagnostics(edition: Edition): Content {
  const rows = edition.rows('diagnostics');
  const reading =
    "Each residual is divided by the model's standard deviation for its date. A p-value below 0.05 says that the residuals are not normal (Jarque-Bera), or that a pattern is left in them or in their size (Ljung-Box, over a year of lags). Positive excess kurtosis means more extremes than the model draws.";
  return table(
    { title: 'Residual diagnostics', reading, source: 'diagnostics' },
    [
      'Factor',
      'Standard deviation',
      'Skewness',
      'Excess kurtosis',
      'Normal: p',
      'No autocorrelation: p',
      'No clustering: p',
    ],
    distinct(rows.map(({ factor }) => factor)).map((factor) => {
      const find = (measure: string) => rows.find((row) => row.factor === factor && row.measure === measure);
      return [
        factor,
        ...['sd', 'skewness', 'excess_kurtosis'].map((measure) => decimal(find(measure)?.value)),
        ...['jarque_bera', 'ljung_box', 'ljung_box_squares'].map((measure) => pValue(find(measure)?.p_value)),
      ];
    }),
  );
}

function estimates(edition: Edition): Content {
  const all = edition.rows('parameters');
  const estimated = all.filter(({ std_error }) => std_error !== null);
  const rows =
    estimated.length > 0 ? estimated : all.filter(({ term, value }) => value !== 0 && !term.startsWith('start'));
  const factors = distinct(rows.map(({ factor }) => factor)).map((name) =>
    table(
      { title: name },
      ['Term', 'Value'],
      rows
        .filter(({ factor }) => factor === name)
        .map((row) => [
          row.term,
          row.std_error === null && Number.isInteger(row.value) ? count(row.value) : withError(row),
        ]),
    ),
  );
  const about =
    estimated.length > 0
      ? 'The estimates, ± one standard error. One within two errors of 0 is not clearly different from it. The parameters table also holds the terms that were fixed or derived, and the starting state.'
      : 'The parameters were given, not estimated, so they have no errors and no residuals. The parameters table also holds the zeros and the starting state.';
  return (
    rows.length > 0 && [
      html`<h3>The market model's parameters</h3>`,
      paragraph(about),
      html`<div class="columns">${factors}</div>`,
    ]
  );
}
