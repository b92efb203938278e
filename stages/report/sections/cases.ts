import { allocationChart, distinct, rowLabels } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { amount, finePercent, level, percent, withError, years } from '../page/format.js';
import { type Content, grid, type Section, table } from '../page/html.js';
import { chart } from '../page/plot.js';
import { BLUE, MUTED } from '../page/theme.js';

export function cases(editions: Edition[]): Section {
  const [lead] = editions;
  const judged = editions.filter(({ subject }) => subject);
  const bars = judged.map(({ facts, allocation }) => ({ name: facts.name, holdings: allocation }));
  const isStressed = editions.some(({ overrides }) => Object.keys(overrides).some((key) => key.startsWith('stress')));
  const reading = isStressed
    ? 'Under a stress, today is just after the shock, and a policy that is held is the one chosen before it.'
    : '';
  return {
    title: 'Cases and stresses',
    body: editions.length > 1 && [
      grid(
        allocationChart(
          { title: 'Allocation by case', reading: `What each case holds today. ${reading}`, source: 'allocation' },
          bars,
          lead.assetColour,
        ),
        deficits(judged),
        byConfidence(judged, lead),
      ),
      comparison(judged),
      definitions(editions),
    ],
  };
}

function deficits(editions: Edition[]): Content {
  const rows = editions.map((edition, row) => {
    const { value = 0, std_error } = edition.risk(edition.subject, 'deficit_probability') ?? {};
    const reach = 2 * (std_error ?? 0);
    return {
      value,
      low: Math.max(0, value - reach),
      high: Math.min(1, value + reach),
      y: row + 0.7,
      colour: row === 0 ? BLUE : MUTED,
    };
  });
  if (rows.every(({ value }) => value === 0)) return undefined;
  const horizonsDiffer = distinct(editions.map(({ horizon }) => horizon)).length > 1;
  return chart({
    title: 'Chance of a deficit by case',
    reading: `At the horizon.${rows.some(({ low, high }) => low < high) ? ' A line through a dot spans two standard errors each way, unless the dot hides it.' : ''}`,
    source: 'risk',
    x: { title: 'Chance of a deficit', unit: 'percent', include: [0] },
    y: { rows: rows.length },
    segments: rows.map(({ low, high, y, colour }) => ({ x: low, x2: high, y, y2: y, colour })),
    dots: rows.map(({ value, y, colour }) => ({ x: value, y, colour, size: 50 })),
    labels: rowLabels(
      editions.map(
        ({ facts, horizon }, row) =>
          `${facts.name}: ${percent(rows[row].value)}${horizonsDiffer && horizon ? ` after ${years(horizon)}` : ''}`,
      ),
      0,
    ),
  });
}

/** A chart for each family of cases that differ in nothing but their confidence. */
function byConfidence(editions: Edition[], lead: Edition): Content {
  const familyOf = ({ overrides }: Edition) =>
    JSON.stringify(Object.entries(overrides).filter(([key]) => key !== 'optimize.confidence'));
  return distinct(editions.map(familyOf)).map((family) => {
    const members = editions.filter((edition) => familyOf(edition) === family);
    if (distinct(members.map(({ facts }) => facts.confidence)).length < 2) return undefined;
    const plainest = members.find(({ overrides }) => !('optimize.confidence' in overrides)) ?? members[0];
    return allocationChart(
      {
        title: `Allocation by confidence: ${plainest.facts.name}`,
        reading: 'The higher the confidence, the rarer and worse the scenarios that the allocation guards against.',
        source: 'allocation',
      },
      members
        .sort((a, b) => b.facts.confidence - a.facts.confidence)
        .map(({ facts, allocation }) => ({ name: level(facts.confidence), holdings: allocation })),
      lead.assetColour,
    );
  });
}

const comparison = (editions: Edition[]): Content =>
  table(
    {
      title: 'Side by side',
      reading:
        'Outcomes at the horizon, ± one standard error where there is one. CVaR is a loss, so a negative one is a surplus; compare them only at the same horizon and confidence.',
      source: 'funding, risk',
    },
    [
      'Case',
      'Funding ratio today',
      'Horizon',
      'Confidence',
      'CVaR',
      'Chance of a deficit',
      'Size of a deficit',
      'Median surplus',
    ],
    editions.map((edition) => {
      const risk = (measure: string, format = amount) => withError(edition.risk(edition.subject, measure), format);
      const { name, confidence } = edition.facts;
      const funded = percent(edition.rows('funding').at(0)?.funding_ratio);
      return [
        name,
        funded,
        edition.horizon ? years(edition.horizon) : '',
        level(confidence),
        risk('cvar'),
        risk('deficit_probability', finePercent),
        edition.risk(edition.subject, 'deficit_probability')?.value ? risk('conditional_shortfall') : '',
        risk('median'),
      ];
    }),
  );

function definitions([lead, ...others]: Edition[]): Content {
  const settings = others.map(({ facts, overrides }) => [
    facts.name,
    Object.entries(overrides)
      .map(([key, value]) => `${key}: ${value}`)
      .join('; ') || 'nothing',
  ]);
  const warnings = others.flatMap(({ facts, warnings }) => {
    const own = warnings.filter((message) => !lead.warnings.includes(message));
    return own.length > 0 ? [[facts.name, own.join(' ')]] : [];
  });
  return [
    table(
      { title: 'What each case changes', reading: 'A value of null removes the setting.', prose: true },
      ['Case', 'Settings'],
      settings,
    ),
    table({ title: 'Warnings in the other cases', source: 'notes', prose: true }, ['Case', 'Warnings'], warnings),
  ];
}
