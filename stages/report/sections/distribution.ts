import { distinct, linesOf } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { amount, level } from '../page/format.js';
import type { Content } from '../page/html.js';
import { chart, type Key } from '../page/plot.js';
import { INK, RED } from '../page/theme.js';

export function distribution(edition: Edition, subject: string): Content {
  const rows = edition
    .rows('distribution')
    .filter(({ sample, strategy }) => sample === edition.sample && strategy !== edition.sole);
  const curves = linesOf(
    distinct(rows.map(({ strategy }) => strategy)).map((name) => ({
      name,
      colour: edition.strategyColour(name),
      points: rows.filter(({ strategy }) => strategy === name).map((row) => ({ x: row.value, y: row.quantile })),
    })),
    subject,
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
    reading: `The chance of ending at or below each amount. The worst ${level(1 - edition.facts.confidence)} of scenarios for ${subject} lie left of its VaR, and CVaR is their mean. Both are losses, so they are drawn with the sign reversed.${curves.legend.length > 1 ? ' The thin line is the best single strategy, hidden where the two agree.' : ''}`,
    source,
    x: { title: edition.money('Surplus'), scale: 'heavy', typical: edition.size },
    y: { title: 'Chance', unit: 'percent', scale: 'log', include: [1] },
    ...curves,
    guides: marked.map(({ loss, colour }) => ({ x: -loss, colour })),
    legend: [
      ...curves.legend,
      ...marked.map(({ name, loss, colour }): Key => ({ name: `${name} ${amount(loss)}`, colour, shape: 'dashes' })),
    ],
  });
}
