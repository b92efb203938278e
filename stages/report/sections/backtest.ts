import { OPTIMAL } from '../../../schemas/grid.js';
import type { Axis } from '../page/axes.js';
import { assetKeys, DATES, distinct, linesOf, rowLabels, stacked } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { amount, count, level, percent, pValue, words, yearOf } from '../page/format.js';
import { type Content, grid, list, paragraph, type Section, table } from '../page/html.js';
import { chart } from '../page/plot.js';
import { BLUE, colourAt, ORANGE, RED, SHADES } from '../page/theme.js';

/** The first case that has a backtest is drawn, and the others join its table. */
export function backtest(editions: Edition[]): Section {
  const [lead] = editions;
  const [edition = lead, ...others] = editions.filter((own) => own.rows('backtest').length > 0);
  const dates = distinct(edition.rows('backtest').map(({ date }) => date));
  const hindsight = edition.rows('notes').flatMap(({ kind, message }) => (kind === 'hindsight' ? message : []));
  const whose = edition === lead ? '' : ` This is the case ${edition.facts.name}.`;
  const record = (variable: 'funding_ratio' | 'wealth', title: string, reading: string, y: Axis) => {
    const rows = edition.rows('backtest');
    const series = distinct(rows.map(({ strategy }) => strategy)).map((name) => ({
      name,
      colour: lead.strategyColour(name),
      points: rows.flatMap((row) =>
        row.strategy === name && row[variable] !== null ? { x: yearOf(row.date), y: row[variable] } : [],
      ),
    }));
    const guides = variable === 'funding_ratio' ? [{ y: 1 }] : [];
    return chart({ title, reading, source: 'backtest', x: DATES, y, guides, ...linesOf(series, OPTIMAL) });
  };
  return {
    title: 'Backtest',
    body: dates.length > 0 && [
      paragraph(
        `From ${dates[0]} to ${dates.at(-1)}, the model was fitted and the policy chosen again at each date, on the data up to then. It follows a fund of its own, which starts with ${amount(edition.rows('backtest')[0].wealth)}, so its last funding ratio and allocation need not be today's. History is one path, so it can expose a method but not prove it.${whose}`,
      ),
      grid(
        record(
          'funding_ratio',
          'Funding ratio against the benchmarks',
          'The thick line is the method, and the dashed one full funding. The strategy first-allocation keeps the first decision throughout.',
          { title: 'Wealth over liability value', unit: 'percent' },
        ),
        record(
          'wealth',
          'Wealth against the benchmarks',
          'After claims and trading costs. Every strategy starts with the same fund.',
          { title: edition.money('Wealth') },
        ),
        allocations(edition, lead, dates),
        forecasts(edition),
        percentiles(edition),
        foreseen(edition),
        coverage(edition),
      ),
      summary(edition, others),
      hindsight.length > 0 && [paragraph('The backtest still has the benefit of some hindsight:'), list(hindsight)],
    ],
  };
}

function allocations(edition: Edition, { assetColour }: Edition, dates: string[]): Content {
  const rows = edition.rows('backtest_allocation').filter(({ strategy }) => strategy === OPTIMAL);
  const step = dates.length > 1 ? yearOf(dates[1]) - yearOf(dates[0]) : 0.25;
  const boxes = dates.flatMap((date) =>
    stacked(rows.filter((row) => row.date === date)).map(({ asset, from, to }) => ({
      asset,
      x: yearOf(date),
      x2: yearOf(date) + step,
      y: from,
      y2: to,
      colour: assetColour(asset),
    })),
  );
  return chart({
    title: 'Allocation over time',
    reading: 'What the method chose at each date, and held until the next.',
    source: 'backtest_allocation',
    x: DATES,
    y: { title: 'Share of wealth', unit: 'percent', include: [0, 1] },
    boxes,
    legend: assetKeys(boxes.map(({ asset }) => asset).sort(), assetColour),
  });
}

function forecasts(edition: Edition): Content {
  const rows = edition.rows('calibration').filter(({ variable }) => variable === 'funding_ratio');
  const line = (name: 'realised' | 'median', colour: string) => ({
    name,
    colour,
    points: rows.map((row) => ({ x: yearOf(row.date), y: row[name] })),
  });
  const drawn = linesOf([line('realised', ORANGE), line('median', BLUE)]);
  return chart({
    title: 'Funding ratio against its forecast',
    reading:
      'The band was forecast a year earlier. A sound model leaves the realised ratio outside it about one date in ten.',
    source: 'calibration',
    x: DATES,
    y: { title: 'Wealth over liability value', unit: 'percent' },
    bands: rows.map(({ date, lower, upper }) => ({
      x: yearOf(date),
      y: lower,
      y2: upper,
      colour: SHADES[1],
      series: 'band',
    })),
    // A band needs two dates.
    segments:
      rows.length === 1
        ? rows.map(({ date, lower, upper }) => ({
            x: yearOf(date),
            x2: yearOf(date),
            y: lower,
            y2: upper,
            colour: SHADES[1],
          }))
        : [],
    ...drawn,
    legend: [...drawn.legend, { name: '5% to 95%', colour: SHADES[1], shape: 'box' }],
  });
}

function percentiles(edition: Edition): Content {
  const rows = edition.rows('calibration');
  const variables = distinct(rows.map(({ variable }) => variable));
  return chart({
    title: 'Where outcomes fell in their forecasts',
    reading:
      'A dot for each one-year forecast. Dots should spread evenly; a crowd at an end means that the model was biased or too sure.',
    source: 'calibration',
    x: { title: 'Percentile of the forecast', unit: 'percent', include: [0, 1] },
    y: { rows: variables.length },
    // Staggered, so that dots at one percentile do not hide each other.
    dots: rows.map(({ variable, percentile, realised, lower, upper, date }) => ({
      x: percentile,
      y: variables.indexOf(variable) + 0.55 + 0.35 * ((yearOf(date) * 2.472) % 1),
      colour: realised < lower || realised > upper ? RED : BLUE,
      size: 14,
    })),
    labels: rowLabels(variables, 0),
    legend: [
      { name: 'within 5% to 95%', colour: BLUE, shape: 'dot' },
      { name: 'outside', colour: RED, shape: 'dot' },
    ],
  });
}

function foreseen(edition: Edition): Content {
  const rows = edition.rows('backtest_forecast');
  const measures = distinct(['realised', ...rows.map(({ measure }) => measure)]);
  return chart({
    title: "Wealth against the first date's tree",
    reading:
      'What the first tree foresaw at its stages, beside the path that the fund then took. The worst scenario is hidden where it is also the lowest.',
    source: 'backtest_forecast',
    x: DATES,
    y: { title: edition.money('Wealth'), scale: 'log' },
    ...linesOf(
      measures.map((name, i) => ({
        name: words(name),
        colour: colourAt(i),
        points: rows
          .filter(({ measure }) => measure === name)
          .map(({ date, wealth }) => ({ x: yearOf(date), y: wealth })),
      })),
    ),
  });
}

function coverage(edition: Edition): Content {
  const rows = edition.rows('coverage');
  const reading =
    'One forecast a year, so that none overlap. A p-value below 0.05 says that the intervals were the wrong width or in the wrong place; with few years, a higher one proves little.';
  return table(
    { title: 'Calibration', reading, source: 'coverage' },
    ['Variable', `Inside the ${level(rows.at(0)?.interval ?? 0)} interval`, 'p-value'],
    rows.map((row) => [row.variable, `${count(row.inside)} of ${count(row.forecasts)}`, pValue(row.p_value)]),
  );
}

const MEASURES = [
  ['Final wealth', 'final_wealth', amount],
  ['Final funding ratio', 'final_funding_ratio', percent],
  ['Worst funding ratio', 'worst_funding_ratio', percent],
  ['Return a year', 'yearly_return', percent],
  ['Largest drawdown', 'max_drawdown', percent],
  ['Turnover a year', 'yearly_turnover', percent],
  ['Trading costs', 'costs', amount],
] as const;

function summary(edition: Edition, others: Edition[]): Content {
  const solutionOf = (other: Edition) =>
    other
      .rows('backtest_summary')
      .flatMap((row) => (row.strategy === OPTIMAL ? { ...row, strategy: other.titled(OPTIMAL, edition) } : []));
  const rows = [...edition.rows('backtest_summary'), ...others.flatMap(solutionOf)];
  return table(
    {
      title: 'The record',
      reading: 'A drawdown is a fall in investment value from its peak; paying claims is not counted as one.',
      source: 'backtest_summary',
    },
    ['Strategy', ...MEASURES.map(([title]) => title)],
    distinct(rows.map(({ strategy }) => strategy)).map((name) => [
      name,
      ...MEASURES.map(([, measure, format]) =>
        format(rows.find((row) => row.strategy === name && row.measure === measure)?.value),
      ),
    ]),
  );
}
