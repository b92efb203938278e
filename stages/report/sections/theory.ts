import { distinct } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { finePercent, percent, withError } from '../page/format.js';
import { type Content, table } from '../page/html.js';

const CLOSED_FORMS = [
  ['Mean funding ratio', 'mean', percent],
  ['Median funding ratio', 'median', percent],
  ['Its standard deviation', 'sd', percent],
  ['Chance of a deficit', 'deficit_probability', finePercent],
  ['Certainty equivalent', 'certainty_equivalent', percent],
] as const;

export function theory(edition: Edition): Content {
  const rows = edition.rows('theory');
  const lines = distinct(rows.map(({ strategy }) => strategy)).map((name) => [
    name,
    ...CLOSED_FORMS.map(([, measure, format]) =>
      format(rows.find((row) => row.strategy === name && row.measure === measure)?.value),
    ),
  ]);
  const simulated = (name: string) => {
    const median = edition.fan('funding_ratio', name).findLast(({ quantile }) => quantile === 0.5);
    const found: Record<string, string> = {
      median: percent(median?.value),
      deficit_probability: withError(edition.risk(name, 'deficit_probability'), finePercent),
    };
    return [`${name}, simulated`, ...CLOSED_FORMS.map(([, measure]) => found[measure] ?? '')];
  };
  return table(
    {
      title: 'Closed forms',
      reading:
        'What a strategy attains at the horizon if it rebalances continuously, where theory gives a formula. The simulation should come close.',
      source: 'theory, fans, risk',
    },
    ['Strategy', ...CLOSED_FORMS.map(([title]) => title)],
    lines.filter((line) => line.slice(1).some(Boolean)).flatMap((line) => [line, simulated(line[0])]),
  );
}
