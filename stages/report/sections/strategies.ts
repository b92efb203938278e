import { distinct, rowLabels } from '../page/charts.js';
import { type Edition, objectiveMeaning, objectiveName } from '../page/edition.js';
import { amount, capitalised, exact, finePercent, level, percent, withError } from '../page/format.js';
import { type Content, grid, paragraph, type Section, table } from '../page/html.js';
import { chart, type Key } from '../page/plot.js';
import { BLUE, colourAt, MUTED } from '../page/theme.js';
import { distribution } from './distribution.js';
import { glossary } from './glossary.js';
import { theory } from './theory.js';

const MOST_ROWS = 12;
/** Up to this many, each strategy has a colour of its own, and beyond it each kind. */
const MOST_NAMED = 6;

export function strategies(edition: Edition): Section {
  const { subject, ranking } = edition;
  const { leastMean } = edition.facts;
  const ranked = distinct([subject ?? [], ranking].flat());
  const shown = ranked.slice(0, MOST_ROWS);
  const of = ranked.length > MOST_ROWS ? `The best of ${ranking.length} strategies` : 'The strategies';
  const first = leastMean === undefined ? '' : `, with those that reach a mean surplus of ${amount(leastMean)} first`;
  return {
    title: 'Strategies',
    body: subject &&
      ranking.length + edition.rows('distribution').length > 0 && [
        paragraph(
          `The surplus is the wealth at the horizon less the value of any later claims, ${edition.facts.discounted ? 'discounted to today' : "in that date's money"}.`,
        ),
        grid(riskAndReturn(edition, subject), distribution(edition, subject), weights(edition), riskyShares(edition)),
        riskTable(
          edition,
          edition.sample === 'tree' ? 'The dynamic policy against static mixes' : 'Outcomes at the horizon',
          `${of}, ranked by ${objectiveName(edition)}${edition.sample === 'test' ? ' on the training scenarios' : ''}${first}. ${objectiveMeaning(edition) ?? ''}`,
          shown,
        ),
        riskTable(
          edition,
          'Dynamic against static',
          'Each dynamic strategy is followed by the fixed mix that it holds when fully funded, so the difference is what reacting is worth.',
          edition.facts.twins.flat(),
        ),
        theory(edition),
        glossary(edition),
      ],
  };
}

/** A few enormous scenarios can leave a mean with an error that is large against both itself and the fund. */
function hasWildMean(edition: Edition, strategy: string): boolean {
  const { value = 0, std_error } = edition.risk(strategy, 'mean') ?? {};
  return (std_error ?? 0) > 0.2 * Math.max(Math.abs(value), edition.size);
}

function riskAndReturn(edition: Edition, subject: string): Content {
  const centre = [subject, ...edition.ranking].some((name) => hasWildMean(edition, name)) ? 'median' : 'mean';
  const caution =
    centre === 'mean'
      ? 'A mean can owe much to a few very good scenarios.'
      : 'It shows medians, because a few enormous scenarios make the means unreliable.';
  const isFew = edition.ranking.length <= MOST_NAMED;
  const types: string[] = distinct(Object.values(edition.facts.types));
  const colourOf = isFew ? edition.strategyColour : (type: string) => colourAt(1 + types.indexOf(type));
  const points = distinct([...edition.ranking.filter((name) => name !== subject), subject]).flatMap((name) => {
    const [risk, surplus] = ['cvar', centre].map((measure) => edition.risk(name, measure)?.value);
    const type = name === subject || isFew ? name : edition.facts.types[name];
    const look = name === subject ? { colour: BLUE, size: 150 } : { colour: colourOf(type), size: 45 };
    return risk === undefined || surplus === undefined ? [] : { x: risk, y: surplus, type, ...look };
  });
  if (points.length < 2) return undefined;
  const keys = new Map(points.map(({ type, colour }): [string, Key] => [type, { name: type, colour, shape: 'dot' }]));
  const heavy = { scale: 'heavy', typical: edition.size } as const;
  return chart({
    title: 'Risk against return',
    reading: `A dot for each strategy${isFew ? '' : ', coloured by its kind'}, on ${edition.scenarios}. Further left is safer and higher is richer. ${caution}`,
    source: 'risk',
    x: { title: edition.money(edition.cvarName), ...heavy },
    y: { title: edition.money(`${capitalised(centre)} surplus`), ...heavy },
    dots: points,
    legend: [...keys.values()].reverse(),
  });
}

function weights(edition: Edition): Content {
  const all = edition.rows('weights').filter(({ weight }) => weight !== 0);
  const rows = all.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight)).slice(0, MOST_ROWS);
  const rest =
    all.length > rows.length
      ? `The ${all.length - rows.length} smallest are not shown.`
      : 'Strategies with no weight are not shown.';
  return chart({
    title: 'Weights in the blend',
    reading: `Each strategy gets this share of the capital, and pays the same share of every claim. ${rest}`,
    source: 'weights',
    x: { title: 'Weight', unit: 'percent', include: [0, 1], tight: true },
    y: { rows: rows.length },
    boxes: rows.map(({ weight }, row) => ({ x: 0, x2: weight, y: row + 0.48, y2: row + 0.92, colour: MUTED })),
    labels: rowLabels(
      rows.map(({ strategy, weight }) => `${Math.abs(weight) < 0.0005 ? 'Under 0.1%' : percent(weight)} ${strategy}`),
      Math.min(0, ...rows.map(({ weight }) => weight)),
    ),
  });
}

function riskyShares(edition: Edition): Content {
  const rows = edition.rows('risky_share').filter(({ strategy }) => strategy !== edition.sole);
  const names = distinct(rows.map(({ strategy }) => strategy));
  return chart({
    title: `Risky share against wealth in year ${exact(rows.at(0)?.time ?? 0)}`,
    reading:
      'A dot for each of the first scenarios in which the fund still has money. A rising cloud takes more risk when it is richer; a flat one ignores its wealth; a scattered one steers by something else, such as the funding ratio. The risky assets are those of the risky mix.',
    source: 'risky_share',
    x: { title: edition.money('Wealth'), scale: 'heavy', typical: edition.size / 4 },
    y: { title: 'Share in the risky assets', unit: 'percent', include: [0, 1] },
    dots: rows.toReversed().map(({ strategy, wealth, share }) => ({
      x: wealth,
      y: share,
      colour: edition.strategyColour(strategy),
      size: 12,
    })),
    legend: names.map((name) => ({ name, colour: edition.strategyColour(name), shape: 'dot' })),
  });
}

function riskTable(edition: Edition, title: string, reading: string, names: string[]): Content {
  const has = (measure: string) => names.some((name) => edition.risk(name, measure));
  const columns = [
    ...(edition.facts.objective === 'cvar'
      ? []
      : [[capitalised(objectiveName(edition)), 'objective', amount] as const]),
    [edition.cvarName, 'cvar', amount],
    ['Median surplus', 'median', amount],
    ['Mean surplus', 'mean', amount],
    ['Chance of a deficit', 'deficit_probability', finePercent],
    [`Ever below ${level(edition.report.funding_floor ?? 0)} funded`, 'floor_breach_probability', finePercent],
    ['Necessary capital', 'necessary_capital', amount],
  ] as const;
  const capital = has('necessary_capital')
    ? ' The necessary capital is the least with which the strategy ends, on average, in balance; it leaves no margin for risk.'
    : '';
  const floor = has('floor_breach_probability')
    ? ' Once nothing more is owed, any deficit counts as below the floor.'
    : '';
  const wild = names.some((name) => hasWildMean(edition, name))
    ? ' A mean with so large an error, and any figure that rests on it, is unreliable.'
    : '';
  const errors = edition.sample === 'tree' ? '' : ', ± one standard error';
  return table(
    {
      title,
      reading: `${reading} Measured on ${edition.scenarios}${errors}.${floor}${capital}${wild}`,
      source: 'risk',
    },
    ['Strategy', ...columns.map(([heading]) => heading)],
    names.map((name) => [
      name,
      ...columns.map(([, measure, format]) => withError(edition.risk(name, measure), format)),
    ]),
  );
}
