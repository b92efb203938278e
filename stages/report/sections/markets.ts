import { listed } from '../../../errors.js';
import type { Axis } from '../page/axes.js';
import { DATES, distinct, fanOf, linesOf, YEARS_AHEAD } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { finePercent, yearOf, years } from '../page/format.js';
import { type Content, grid, paragraph, type Section } from '../page/html.js';
import { chart } from '../page/plot.js';
import { BLUE, colourAt, ORANGE } from '../page/theme.js';

const RETURN = 'return.';
const RETURN_YEARS = 20;
/** More lines than this cannot be told apart. */
const MOST_LINES = 6;

export function markets(edition: Edition): Section {
  const simulated = distinct(edition.rows('fans').flatMap(({ strategy, variable }) => (strategy ? [] : variable)));
  const isRate = (name: string) => edition.facts.rates.includes(name);
  const fixed = simulated.filter((name) => (isRate(name) || name.startsWith(RETURN)) && isConstant(edition.fan(name)));
  const variables = simulated.filter((name) => !fixed.includes(name));
  const assets = variables.filter((name) => name.startsWith(RETURN)).map((name) => name.slice(RETURN.length));
  const factors = variables.filter((name) => !name.startsWith(RETURN) && !['claim', 'liability_value'].includes(name));
  return {
    title: 'Markets',
    body: [
      constants(edition, fixed),
      grid(
        factors.filter(isRate).map((name) => rate(edition, name)),
        assets.map((name) => returns(edition, name)),
        factors.filter((name) => !isRate(name) && !assets.includes(name)).map((name) => index(edition, name)),
        yieldCurves(edition),
        correlations(edition),
        responses(edition),
        simulated.length === 0 &&
          distinct(edition.rows('history').map(({ series }) => series)).map((name) => past(edition, name)),
      ),
    ],
  };
}

/** Paths are stored to seven digits. */
const isConstant = (rows: { value: number }[]) => rows.every(({ value }) => Math.abs(value - rows[0].value) < 1e-6);

/** A sentence says more than a fan with no width. */
function constants(edition: Edition, names: string[]): Content {
  const facts = names.map((name) => {
    const [{ value }] = edition.fan(name);
    return name.startsWith(RETURN)
      ? `${name.slice(RETURN.length)} returns ${finePercent(value - 1)} a ${edition.period}`
      : `${name} is ${finePercent(value)}`;
  });
  return facts.length > 0 && paragraph(`In every scenario, ${listed(facts)}.`);
}

function fan(edition: Edition, variable: string, title: string, reading: string, y: Axis): Content {
  return chart({
    title,
    reading,
    source: 'fans',
    x: YEARS_AHEAD,
    y,
    ...fanOf(edition.fan(variable), [0.025, 0.25]),
  });
}

const rate = (edition: Edition, name: string) =>
  fan(edition, name, `Rate: ${name}`, "The model's range for this rate, from today's value.", {
    title: 'Rate',
    unit: 'percent',
  });

const index = (edition: Edition, name: string) =>
  fan(edition, name, `Index: ${name}`, 'Its level as a multiple of today’s.', { title: 'Today = 1', scale: 'log' });

function returns(edition: Edition, asset: string): Content {
  const { period } = edition;
  const rows = edition.fan(RETURN + asset).filter(({ time }) => time <= RETURN_YEARS);
  return chart({
    title: `Return: ${asset}`,
    reading: `Each ${period}'s own return, not the total so far. One scenario in a thousand lies beyond each edge of the palest band.`,
    source: 'fans',
    x: YEARS_AHEAD,
    y: { title: `Return in the ${period}`, unit: 'percent' },
    guides: [{ y: 0 }],
    ...fanOf(
      rows.map((row) => ({ ...row, value: row.value - 1 })),
      [0.001, 0.05, 0.25],
    ),
  });
}

function yieldCurves(edition: Edition): Content {
  const rows = edition.rows('yield_curves').map((row) => ({ ...row, ahead: row.time, time: row.maturity }));
  if (isConstant(rows)) return undefined;
  const last = rows.at(-1)?.ahead ?? 0;
  const later = fanOf(
    rows.filter(({ ahead }) => ahead === last),
    [0.05, 0.25],
  );
  const today = rows.filter(({ ahead, quantile }) => ahead === 0 && quantile === 0.5);
  const now = linesOf([
    { name: 'today', colour: ORANGE, points: today.map((row) => ({ x: row.maturity, y: row.value })) },
  ]);
  return chart({
    title: `Yield curve today and in ${years(last)}`,
    reading:
      "The model's nominal zero-coupon yields, continuously compounded. The fan is their range at the later date.",
    source: 'yield_curves',
    x: { title: 'Maturity in years', tight: true, include: [0] },
    y: { title: 'Yield', unit: 'percent' },
    ...later,
    lines: [...(later.lines ?? []), ...now.lines],
    legend: [...now.legend, ...later.legend],
  });
}

/** A chart for each factor, of its correlations with the factors that follow it. */
function correlations(edition: Edition): Content {
  const rows = edition.rows('correlations');
  const names = distinct(rows.flatMap(({ factor, other }) => [factor, other]));
  return distinct(rows.map(({ factor }) => factor))
    .slice(0, MOST_LINES)
    .map((factor) => {
      const own = rows.filter((row) => row.factor === factor && row.other !== factor);
      const series = distinct(own.map(({ other }) => other)).map((name) => ({
        name,
        colour: colourAt(names.indexOf(name)),
        points: own.filter(({ other }) => other === name).map(({ date, value }) => ({ x: yearOf(date), y: value })),
      }));
      return chart({
        title: `Correlations with ${factor}`,
        reading:
          'How closely their shocks moved together, as the model read it at each date. The higher, the less they diversify.',
        source: 'correlations',
        x: DATES,
        y: { title: 'Correlation', include: [0] },
        ...linesOf(series),
      });
    });
}

/** The factors have different units, so each has a chart of its own. */
function responses(edition: Edition): Content {
  const rows = edition.rows('impulse_responses');
  const shocks = distinct(rows.map(({ shock }) => shock));
  return distinct(rows.map(({ factor }) => factor))
    .slice(0, MOST_LINES)
    .map((factor) => {
      const series = shocks.map((name, i) => ({
        name,
        colour: colourAt(i),
        points: rows
          .filter((row) => row.factor === factor && row.shock === name)
          .map(({ time, value }) => ({ x: time, y: value })),
      }));
      return chart({
        title: `Response of ${factor} to a shock`,
        reading:
          'Each line follows a shock of one standard deviation to the variable that it names. The slower it returns to 0, the longer the shock is felt.',
        source: 'impulse_responses',
        x: { title: 'Years after the shock', tight: true },
        y: { title: 'Change from the path without it', unit: 'percent', include: [0] },
        ...linesOf(series),
      });
    });
}

/** A study that simulates no paths still has its data to show. */
function past(edition: Edition, name: string): Content {
  const rows = edition.rows('history').filter(({ series }) => series === name);
  const isRate = edition.facts.rates.includes(name);
  return chart({
    title: `History: ${name}`,
    reading: 'The series as the study read it, at the end of each period.',
    source: 'history',
    x: DATES,
    y: isRate ? { title: 'Rate', unit: 'percent' } : { title: 'Level', scale: 'log' },
    ...linesOf([{ name, colour: BLUE, points: rows.map(({ date, value }) => ({ x: yearOf(date), y: value })) }]),
    legend: undefined,
  });
}
