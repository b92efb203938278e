import { OPTIMAL } from '../../../schemas/grid.js';
import { sum } from '../../../schemas/records.js';
import { allocationChart, distinct, fanOf, linesOf, YEARS_AHEAD } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { amount, count, exact, finePercent, level, percent } from '../page/format.js';
import { type Content, grid, paragraph, type Section, table } from '../page/html.js';
import { chart } from '../page/plot.js';
import { BLUE, RED } from '../page/theme.js';
import { distributionChart } from './distribution.js';

const WEIGHT = 'weight.';
const TAILS = [0, 0.05, 0.25];

/** `varied` is the case that was also solved on other trees. */
export function tree(edition: Edition, varied: Edition): Section {
  const nodes = edition.rows('tree_nodes');
  const stages = nodes.at(-1)?.stage ?? 0;
  const leaves = nodes.filter(({ stage }) => stage === stages);
  const outcomes = leaves.map((leaf) => ({ value: leaf.wealth - leaf.liability_value, probability: leaf.probability }));
  const levels = distinct([0.001, 0.002, 0.005, ...Array.from({ length: 200 }, (_, i) => (i + 1) / 200)]);
  const curve = () => quantilesOf(outcomes, levels).map((x, i) => ({ x, y: levels[i] }));
  return {
    title: 'The policy on the tree',
    body: nodes.length > 0 && [
      paragraph(
        `The tree has ${count(leaves.length)} scenarios over ${count(stages)} stages. At each node the policy decides anew, knowing only what has happened so far.`,
      ),
      optimism(edition),
      grid(
        policy(edition, 'mean', 'on average', 'The mean over all nodes of a stage.'),
        policy(edition, 'worst', 'in the worst scenario', 'Along the path that ends with the lowest surplus.'),
        byStage(edition, 'funding_ratio'),
        byStage(edition, 'wealth'),
        distributionChart(
          edition,
          OPTIMAL,
          linesOf([{ name: OPTIMAL, colour: BLUE, points: curve() }]),
          'tree_nodes, risk',
        ),
        stability(varied, edition),
        targets(edition),
        constraints(edition),
      ),
    ],
  };
}

function optimism(edition: Edition): Content {
  const [onTree, fresh] = ['yearly_return', 'fresh_yearly_return'].map((measure) => edition.risk(OPTIMAL, measure));
  if (!onTree || !fresh) return undefined;
  return paragraph(
    `Its portfolios expect ${finePercent(onTree.value)} a year on the tree, and ${finePercent(fresh.value)} on fresh draws from the same nodes. The difference is the tree's optimism.`,
  );
}

/** The least value at which the probability so far reaches each level. */
function quantilesOf(outcomes: { value: number; probability: number }[], levels: number[]): number[] {
  const sorted = outcomes.toSorted((a, b) => a.value - b.value);
  const total = sum(sorted.map(({ probability }) => probability));
  const cumulative: number[] = [];
  for (const { probability } of sorted) cumulative.push((cumulative.at(-1) ?? 0) + probability / total);
  return levels.map((least) => (sorted[cumulative.findIndex((share) => share >= least - 1e-9)] ?? sorted.at(-1)).value);
}

function policy(edition: Edition, scenario: string, where: string, reading: string): Content {
  const rows = edition
    .rows('tree_scenarios')
    .filter((row) => row.scenario === scenario && row.variable.startsWith(WEIGHT));
  const bars = distinct(rows.map(({ time }) => time)).map((time) => ({
    name: time === 0 ? 'Today' : `Year ${exact(time)}`,
    holdings: rows
      .filter((row) => row.time === time)
      .map((row) => ({ asset: row.variable.slice(WEIGHT.length), weight: row.value })),
  }));
  return allocationChart(
    { title: `Allocation by stage, ${where}`, reading, source: 'tree_scenarios' },
    bars,
    edition.assetColour,
  );
}

function byStage(edition: Edition, variable: 'funding_ratio' | 'wealth'): Content {
  const nodes = edition.rows('tree_nodes').filter((node) => node[variable] !== null);
  const levels = [...TAILS, 0.5, ...TAILS.map((tail) => 1 - tail)];
  const rows = distinct(nodes.map(({ time }) => time)).flatMap((time) => {
    const outcomes = nodes
      .filter((node) => node.time === time)
      .map((node) => ({ value: node[variable] ?? 0, probability: node.probability }));
    return quantilesOf(outcomes, levels).map((value, i) => ({ time, quantile: levels[i], value }));
  });
  const path = edition.rows('tree_scenarios').filter((row) => row.scenario === 'worst' && row.variable === variable);
  const worst = linesOf([
    { name: 'worst scenario', colour: RED, points: path.map(({ time, value }) => ({ x: time, y: value })) },
  ]);
  const fan = fanOf(rows, TAILS);
  const isRatio = variable === 'funding_ratio';
  const endsEarly = nodes.at(-1)?.time !== edition.horizon;
  const note = isRatio
    ? `Below the dashed line, the fund has less than it owes.${endsEarly ? ' The ratio stops where nothing more is owed.' : ''}`
    : 'The worst scenario ends with the lowest surplus, which need not be the lowest wealth.';
  return chart({
    title: `${isRatio ? 'Funding ratio' : 'Wealth'} by stage`,
    reading: `The spread over each stage's nodes, after their claims and trading costs. Straight lines join the stages. ${note}`,
    source: 'tree_nodes, tree_scenarios',
    x: YEARS_AHEAD,
    y: isRatio
      ? { title: 'Wealth over liability value', unit: 'percent', scale: 'heavy', typical: 1 }
      : { title: edition.money('Wealth'), scale: 'heavy', typical: edition.size },
    guides: isRatio ? [{ y: 1 }] : [],
    ...fan,
    lines: [...(fan.lines ?? []), ...worst.lines],
    legend: [...fan.legend, ...worst.legend],
  });
}

function stability(edition: Edition, lead: Edition): Content {
  const rows = edition.rows('stability');
  const nameOf = (row: (typeof rows)[number]) =>
    `${row.branching}, seed ${row.seed}: objective ${amount(row.objective)}`;
  return allocationChart(
    {
      title: edition.titled('The first decision on other trees', lead),
      reading:
        'The same problem with other draws and branching. Where the bars differ, the recommendation owes that much to chance.',
      source: 'stability',
    },
    distinct(rows.map(nameOf)).map((name) => ({ name, holdings: rows.filter((row) => nameOf(row) === name) })),
    edition.assetColour,
  );
}

const targets = (edition: Edition): Content =>
  table(
    {
      title: 'Wealth targets',
      reading:
        'The objective, which is maximised, is weighted final wealth less the weighted expected shortfalls. A scenario that meets its target falls short by 0.',
      source: 'targets',
    },
    ['Year', 'Target', 'Chance of meeting it', 'Expected shortfall'],
    edition
      .rows('targets')
      .map((row) => [exact(row.time), amount(row.level), percent(row.hit_rate), amount(row.expected_shortfall)]),
  );

/** A constraint on an asset's or a group's share, with its side. */
export const BOUND = /^(?:bounds|groups)\.(.+)\.(lower|upper)$/;

const LIMITS: Record<string, string> = {
  solvency: 'Wealth at least',
  max_turnover: 'Turnover at most',
  max_drawdown: 'Drawdown at most',
  mean_at_least: 'Mean surplus at least',
};

function constraints(edition: Edition): Content {
  const rows = edition.rows('constraints').filter((row) => row.binding_probability > 0);
  const lines = distinct(rows.map((row) => row.constraint)).map((name) => {
    const own = rows.filter((row) => row.constraint === name);
    const most = own.reduce((a, b) => (b.binding_probability > a.binding_probability ? b : a));
    const [, held, side] = BOUND.exec(name) ?? [];
    return [
      held ? `${held} ${side === 'lower' ? 'at least' : 'at most'}` : (LIMITS[name] ?? name),
      held || name === 'max_turnover' ? level(most.limit) : amount(most.limit),
      finePercent(most.binding_probability),
      most.time === 0 ? 'today' : `year ${exact(most.time)}`,
    ];
  });
  return table(
    {
      title: 'Constraints that bind',
      reading: 'The chance that the policy sits on each limit, at the stage where that is likeliest.',
      source: 'constraints',
    },
    ['Constraint', 'Limit', 'Chance', 'When'],
    lines,
  );
}
