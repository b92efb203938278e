import { distinct, linesOf, rowLabels } from '../page/charts.js';
import { type Edition, objectiveName } from '../page/edition.js';
import { amount, capitalised, exact, finePercent, level, percent, withError } from '../page/format.js';
import { type Content, grid, type Section, table } from '../page/html.js';
import { chart, type Key } from '../page/plot.js';
import { BLUE, colourAt, INK, MUTED, RED } from '../page/theme.js';

const MOST_ROWS = 12;

export function strategies(edition: Edition): Section {
  const { subject, ranking } = edition;
  const shown = distinct([subject ?? [], ranking].flat()).slice(0, MOST_ROWS);
  const of = ranking.length >= MOST_ROWS ? `The best of ${ranking.length} strategies` : 'The strategies';
  return {
    title: 'Strategies',
    body: subject &&
      ranking.length + edition.rows('distribution').length > 0 && [
        grid(riskAndReturn(edition, subject), distribution(edition, subject), weights(edition), riskyShares(edition)),
        riskTable(
          edition,
          edition.sample === 'tree' ? 'The dynamic policy against static mixes' : 'Outcomes at the horizon',
          `${of}, ranked by ${objectiveName(edition)}${edition.sample === 'test' ? ' on the training scenarios' : ''}.`,
          shown,
        ),
        riskTable(
          edition,
          'Dynamic against static',
          'Each dynamic strategy is followed by the fixed mix that it holds when fully funded, so the difference is what reacting is worth.',
          edition.facts.twins.flat(),
        ),
        theory(edition),
      ],
  };
}

function riskAndReturn(edition: Edition, subject: string): Content {
  const types = distinct(Object.values(edition.facts.types));
  const colourOf = (type: string) => colourAt(1 + types.indexOf(type));
  const points = distinct([...edition.ranking.filter((name) => name !== subject), subject]).flatMap((name) => {
    const [risk, mean] = ['cvar', 'mean'].map((measure) => edition.risk(name, measure)?.value);
    const type = name === subject ? name : edition.facts.types[name];
    const look = name === subject ? { colour: BLUE, size: 150 } : { colour: colourOf(type), size: 45 };
    return risk === undefined || mean === undefined ? [] : { x: risk, y: mean, type, ...look };
  });
  if (points.length < 2) return undefined;
  const keys = new Map(points.map(({ type, colour }): [string, Key] => [type, { name: type, colour, shape: 'dot' }]));
  const heavy = { scale: 'heavy', typical: edition.size } as const;
  return chart({
    title: 'Risk against return',
    reading: `A dot for each strategy, on ${edition.scenarios}. Further left is safer and higher is richer. A mean can owe much to a few very good scenarios.`,
    source: 'risk',
    x: { title: edition.money(edition.cvarName), ...heavy },
    y: { title: edition.money('Mean surplus'), ...heavy },
    dots: points,
    legend: [...keys.values()].reverse(),
  });
}

function distribution(edition: Edition, subject: string): Content {
  const rows = edition
    .rows('distribution')
    .filter(({ sample, strategy }) => sample === edition.sample && strategy !== edition.sole);
  const curves = linesOf(
    distinct(rows.map(({ strategy }) => strategy)).map((name) => ({
      name,
      colour: edition.strategyColour(name),
      points: rows.filter(({ strategy }) => strategy === name).map((row) => ({ x: row.value, y: row.quantile })),
    })),
  );
  return distributionChart(edition, subject, curves, 'distribution, risk');
}

export function distributionChart(
  edition: Edition,
  subject: string,
  curves: ReturnType<typeof linesOf>,
  source: string,
): Content {
  const marked = [
    { name: 'VaR', colour: INK, loss: edition.risk(subject, 'var')?.value ?? 0 },
    { name: 'CVaR', colour: RED, loss: edition.risk(subject, 'cvar')?.value ?? 0 },
  ];
  return chart({
    title: 'Distribution of the final surplus',
    reading: `The chance of ending at or below each amount. The worst ${level(1 - edition.facts.confidence)} of scenarios for ${subject} lie left of its VaR, and CVaR is their mean. Both are losses, so they are drawn with the sign reversed.`,
    source,
    x: { title: edition.money('Surplus'), scale: 'heavy', typical: edition.size },
    y: { title: 'Chance', unit: 'percent', scale: 'log', include: [1] },
    ...curves,
    guides: marked.map(({ loss, colour }) => ({ x: -loss, colour })),
    legend: [
      ...curves.legend,
      ...marked.map(({ name, loss, colour }): Key => ({ name: `${name} ${amount(loss)}`, colour, shape: 'line' })),
    ],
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
      rows.map(({ strategy, weight }) => `${percent(weight)} ${strategy}`),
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
      'A dot for each of the first scenarios in which the fund still has money. A rising cloud takes more risk when it is richer; a flat one ignores its wealth. The risky assets are those of the risky mix.',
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
    ['Chance of breaching the floor', 'floor_breach_probability', finePercent],
    ['Necessary capital', 'necessary_capital', amount],
  ] as const;
  const capital = has('necessary_capital')
    ? ' The necessary capital is the least with which the strategy ends, on average, in balance.'
    : '';
  const errors = edition.sample === 'tree' ? '' : ', ± one standard error';
  return table(
    { title, reading: `${reading} Measured on ${edition.scenarios}${errors}.${capital}`, source: 'risk' },
    ['Strategy', ...columns.map(([heading]) => heading)],
    names.map((name) => [
      name,
      ...columns.map(([, measure, format]) => withError(edition.risk(name, measure), format)),
    ]),
  );
}

const CLOSED_FORMS = [
  ['Mean funding ratio', 'mean', percent],
  ['Median funding ratio', 'median', percent],
  ['Its standard deviation', 'sd', percent],
  ['Chance of a deficit', 'deficit_probability', finePercent],
  ['Certainty equivalent', 'certainty_equivalent', percent],
] as const;

function theory(edition: Edition): Content {
  const rows = edition.rows('theory');
  const lines = distinct(rows.map(({ strategy }) => strategy)).map((name) => [
    name,
    ...CLOSED_FORMS.map(([, measure, format]) =>
      format(rows.find((row) => row.strategy === name && row.measure === measure)?.value),
    ),
  ]);
  return table(
    {
      title: 'Closed forms',
      reading:
        'What a strategy attains at the horizon if it rebalances continuously, where theory gives a formula. The simulation should come close.',
      source: 'theory',
    },
    ['Strategy', ...CLOSED_FORMS.map(([title]) => title)],
    lines.filter((line) => line.slice(1).some(Boolean)),
  );
}
