import { allocationChart, distinct, linesOf } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { amount, words } from '../page/format.js';
import { type Content, grid, type Section } from '../page/html.js';
import { chart, type Key } from '../page/plot.js';
import { BLUE, colourAt } from '../page/theme.js';

const MOST_BARS = 11;

export function frontiers(edition: Edition, lead: Edition): Section {
  const names = distinct(edition.rows('frontier').map(({ frontier }) => frontier));
  return {
    title: 'Frontiers',
    body:
      names.length > 0 &&
      grid(
        curves(edition, names, lead),
        names.map((name) => mixes(edition, name, lead)),
      ),
  };
}

function curves(edition: Edition, names: string[], lead: Edition): Content {
  const onTree = edition.sample === 'tree';
  const measure = onTree && edition.facts.objective === 'cvar' ? 'cvar' : 'sd';
  const drawn = linesOf(
    names.map((name, i) => ({
      name: name === 'tree' ? 'frontier' : words(name),
      colour: colourAt(i + 1),
      points: edition
        .rows('frontier')
        .filter(({ frontier }) => frontier === name)
        .map((row) => ({ x: row[measure] ?? 0, y: row.mean })),
    })),
  );
  const [x, y] = [measure, 'mean'].map((name) => edition.risk(edition.subject, name, onTree ? 'tree' : 'train')?.value);
  const chosen = x === undefined || y === undefined ? [] : [{ x, y, colour: BLUE, size: 130 }];
  const lone = drawn.dots.map((dot) => ({ ...dot, size: 90 }));
  // Frontiers differ most at their safe ends.
  const heavy = onTree ? {} : ({ scale: 'heavy', typical: edition.size / 10 } as const);
  return chart({
    title: edition.titled(onTree ? 'Frontier on the tree' : 'Surplus frontiers', lead),
    reading: onTree
      ? 'Each dot is the best policy for another target. The slope is the extra surplus that more risk buys.'
      : 'Fixed mixes on the training scenarios; higher and further left is better. The surplus frontier has the least risk for each mean. An unmatched one does without the matching asset, and the asset-only and max-Sharpe mixes ignore the liabilities.',
    source: 'frontier, risk',
    x: { title: edition.money(measure === 'cvar' ? edition.cvarName : 'Standard deviation of the surplus'), ...heavy },
    y: { title: edition.money('Mean surplus'), ...heavy },
    lines: drawn.lines,
    dots: [...drawn.lines.map(({ x, y, colour }) => ({ x, y, colour, size: 22 })), ...lone, ...chosen],
    legend: [
      ...drawn.legend.map(
        (key): Key => (lone.some(({ colour }) => colour === key.colour) ? { ...key, shape: 'dot' } : key),
      ),
      { name: 'optimal', colour: BLUE, shape: 'dot' },
    ],
  });
}

function mixes(edition: Edition, name: string, lead: Edition): Content {
  const points = edition.rows('frontier').filter(({ frontier }) => frontier === name);
  const stride = Math.ceil(points.length / MOST_BARS);
  return allocationChart(
    {
      title: edition.titled(`Allocation along the frontier${name === 'tree' ? '' : `: ${words(name)}`}`, lead),
      reading: "Today's allocation at the frontier's points, in order.",
      source: 'frontier_allocation',
    },
    points
      .filter((_, i) => i % stride === 0)
      .map(({ point, mean, target }) => ({
        name: `${target === null ? 'Mean' : `Target ${amount(target)}, mean`} surplus ${amount(edition.denoised(mean))}`,
        holdings: edition.rows('frontier_allocation').filter((row) => row.frontier === name && row.point === point),
      })),
    lead.assetColour,
  );
}
