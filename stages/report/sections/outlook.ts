import { distinct, fanOf, linesOf, YEARS_AHEAD } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { level } from '../page/format.js';
import { type Content, grid, isEmpty, paragraph, type Section } from '../page/html.js';
import { chart } from '../page/plot.js';
import { colourAt } from '../page/theme.js';

/** As a plan runs off, its funding ratio divides by next to nothing. */
const LEAST_REMAINING = 0.5;
const TAILS = [0.025, 0.25];

export function outlook(edition: Edition): Section {
  const followed = distinct(edition.rows('fans').flatMap(({ strategy }) => strategy ?? []));
  const charts = grid(
    followed.map((strategy) => [fundingRatio(edition, strategy), wealth(edition, strategy)]),
    owed(
      edition,
      'claim',
      'Claims',
      `What the fund pays in each ${edition.period}. A negative claim is a net contribution.`,
    ),
    owed(edition, 'liability_value', 'Liability value', 'The value at each date of the claims still to come.'),
    floors(edition),
  );
  const guide =
    'In a fan, the line is the median at each date and the bands hold the stated share of scenarios. No single scenario follows an edge.';
  return { title: 'The fund ahead', body: !isEmpty(charts) && [paragraph(guide), charts] };
}

/** The edges of every strategy's fan, so that they share one scale and can be compared by eye. */
const reachOf = (edition: Edition, variable: string, end = Number.POSITIVE_INFINITY) =>
  edition
    .rows('fans')
    .filter(
      (row) =>
        row.variable === variable && row.time <= end && Math.abs(Math.abs(row.quantile - 0.5) - 0.5 + TAILS[0]) < 1e-9,
    )
    .map(({ value }) => value);

function fundingRatio(edition: Edition, strategy: string): Content {
  const owed = edition.fan('liability_value').filter(({ quantile }) => quantile === 0.5);
  const end =
    owed.slice(2).find(({ value }) => value < LEAST_REMAINING * owed[0].value)?.time ?? Number.POSITIVE_INFINITY;
  const all = edition.fan('funding_ratio', strategy);
  const rows = all.filter(({ time }) => time <= end);
  const include = reachOf(edition, 'funding_ratio', end);
  const cut =
    rows.length < all.length
      ? ' It stops when half the liabilities have run off, as the ratio then loses its meaning.'
      : '';
  return chart({
    title: `Funding ratio: ${strategy}`,
    reading: `Below the dashed line, the fund has less than it owes.${cut}`,
    source: 'fans',
    x: YEARS_AHEAD,
    y: { title: 'Wealth over liability value', unit: 'percent', scale: 'heavy', typical: 1, include },
    guides: [{ y: 1 }],
    ...fanOf(rows, TAILS),
  });
}

function wealth(edition: Edition, strategy: string): Content {
  return chart({
    title: `Wealth: ${strategy}`,
    reading: "After each period's claim, in the money of its date. Below the dashed line, the fund has run out.",
    source: 'fans',
    x: YEARS_AHEAD,
    y: { title: edition.money('Wealth'), scale: 'heavy', typical: edition.size, include: reachOf(edition, 'wealth') },
    guides: [{ y: 0 }],
    ...fanOf(edition.fan('wealth', strategy), TAILS),
  });
}

function owed(edition: Edition, variable: string, title: string, reading: string): Content {
  const rows = edition.fan(variable);
  if (rows.every(({ value }) => value === 0)) return undefined;
  const y = { title: edition.money(title), include: [0] };
  return chart({ title, reading, source: 'fans', x: YEARS_AHEAD, y, ...fanOf(rows, TAILS) });
}

function floors(edition: Edition): Content {
  const rows = edition.rows('floors');
  if (rows.every(({ value }) => value === 0)) return undefined;
  const series = distinct(rows.map((row) => row.floor_rate)).map((rate, i) => ({
    name: `at ${level(rate)}`,
    colour: colourAt(i),
    points: rows.filter((row) => row.floor_rate === rate).map(({ time, value }) => ({ x: time, y: value })),
  }));
  return chart({
    title: 'CPPI floors',
    reading:
      "The median claims still to come, discounted at each rate. A CPPI strategy takes risk only with wealth above its floor. The dashed line is today's wealth.",
    source: 'floors, funding',
    x: YEARS_AHEAD,
    y: { title: edition.money('Floor'), include: [0] },
    guides: edition.rows('funding').map(({ wealth }) => ({ y: wealth })),
    ...linesOf(series),
  });
}
