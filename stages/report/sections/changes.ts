import { describeHistoryChanges, historyChanges } from '../../diff/history.js';
import { allocationChart, distinct } from '../page/charts.js';
import type { Edition, Listing } from '../page/edition.js';
import { amount, finePercent, level, percent, signed, withError } from '../page/format.js';
import { type Content, grid, list, paragraph, type Section, table } from '../page/html.js';

export interface Previous {
  as_of: string;
  confidence: number;
  settings: Listing;
}

export function changes(now: Edition, before: Edition, previous: Previous, settings: Listing): Section {
  const bars = [
    { name: previous.as_of, holdings: before.allocation },
    { name: 'Now', holdings: now.allocation },
  ];
  const causes = [
    ...describeHistoryChanges(historyChanges(before.rows('history'), now.rows('history'))).map(
      (change) => `History: ${change}.`,
    ),
    ...changedSettings(previous.settings, settings),
    ...movedEstimates(now, before),
  ];
  return {
    title: 'What changed',
    body: [
      paragraph(`Since the result as of ${previous.as_of}. The command keelson diff traces a change to its causes.`),
      grid(
        figures(now, before, previous),
        allocationChart(
          {
            title: 'Allocation then and now',
            reading: 'What each result holds on its own date.',
            source: 'allocation',
          },
          bars,
          now.assetColour,
        ),
      ),
      list(causes),
    ],
  };
}

function figures(now: Edition, before: Edition, { as_of, confidence }: Previous): Content {
  const today = (column: 'wealth' | 'liability_value' | 'funding_ratio') => (edition: Edition) => {
    const value = edition.rows('funding').at(0)?.[column];
    return typeof value === 'number' ? { value, std_error: null } : undefined;
  };
  const risk = (measure: string) => (edition: Edition) => edition.risk(edition.subject, measure);
  const comparable = confidence === now.facts.confidence;
  const lines = [
    ['Wealth', today('wealth'), amount],
    ['Liability value', today('liability_value'), amount],
    ['Funding ratio', today('funding_ratio'), percent],
    ['Chance of a deficit', risk('deficit_probability'), finePercent],
    ...(comparable ? [[now.cvarName, risk('cvar'), amount] as const] : []),
    ['Median surplus', risk('median'), amount],
  ] as const;
  const reading = `A change in a percentage is in points.${comparable ? '' : ` CVaR is left out, because its confidence was ${level(confidence)}.`}`;
  return table(
    { title: 'The main figures', reading, source: 'funding, risk' },
    ['Figure', as_of, 'Now', 'Change'],
    lines.flatMap(([title, read, format]) => {
      const [old, current] = [read(before), read(now)];
      return old && current
        ? [[title, withError(old, format), withError(current, format), signed(format, current.value - old.value)]]
        : [];
    }),
  );
}

function changedSettings(before: Listing, now: Listing): string[] {
  const [old, current] = [before, now].map((listing) => new Map(Object.entries(listing)));
  return distinct([...old.keys(), ...current.keys()])
    .filter((key) => key !== 'as_of' && old.get(key) !== current.get(key))
    .map((key) => `Setting ${key}: from ${old.get(key) ?? 'none'} to ${current.get(key) ?? 'none'}.`);
}

function movedEstimates(now: Edition, before: Edition): string[] {
  return now.rows('parameters').flatMap(({ factor, term, value, std_error }) => {
    const old = before.rows('parameters').find((row) => row.factor === factor && row.term === term);
    if (!old || !std_error || Math.abs(value - old.value) <= std_error) return [];
    return `The estimate of ${term} for ${factor} moved by more than its standard error, from ${amount(old.value)} to ${amount(value)}.`;
  });
}
