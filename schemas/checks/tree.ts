import { MONTHS_IN } from '../calendar.js';
import { fewestShocks } from '../factors.js';
import { marketAssets } from '../holdings.js';
import { type Path, type Problem, unknown } from '../problems.js';
import { nodesIn } from '../shape.js';
import type { Study } from '../study.js';
import { maxNodes, multistageProblems } from './multistage.js';

/** Without an optimiser, a tree need only fit in memory. */
const MOST_NODES = 2_000_000;

/** What is wrong between a tree and the other sections. */
export function* treeProblems(study: Study): Iterable<Problem> {
  const { tree, optimize, stress, scenarios, backtest } = study;
  const multistage = optimize?.method === 'multistage';
  if (!tree) {
    const remedy = scenarios?.file
      ? 'A scenario file cannot give one: give tree.file in its place, or choose another method.'
      : 'Add the section `tree`.';
    if (multistage) yield { path: ['optimize', 'method'], message: `multistage works on a tree. ${remedy}` };
    return;
  }
  if (optimize && !multistage) {
    const remedy = tree.file ? 'Give scenarios in its place' : 'Remove it';
    yield { path: ['tree'], message: `${optimize.method} does not use a tree. ${remedy}, or choose multistage.` };
  }
  if (scenarios?.file) yield { path: ['tree'], message: 'a scenario file cannot give a tree. Remove one of them.' };
  if (multistage && stress?.policy === 'held') {
    yield {
      path: ['stress', 'policy'],
      message: 'a policy on one tree cannot be held on another. Set it to reoptimized.',
    };
  }
  if (multistage && study.fund?.surplus === 'present-value') {
    yield { path: ['fund', 'surplus'], message: 'multistage measures the surplus at the horizon. Remove this key.' };
  }
  for (const [i, { type }] of study.strategies.entries()) {
    if (type === 'fixed-mix' || type === 'static-twin' || scenarios || backtest) continue;
    const remedy = tree.file ? 'Remove this one.' : 'Add scenarios for this one, or remove it.';
    yield { path: ['strategies', i], message: `only fixed mixes run on a tree. ${remedy}` };
  }
  yield* besidePaths(study);
  yield* tree.file ? unusedBesideFile(study) : shapeProblems(study, tree);
}

/** What a tree and the study's scenarios must agree on, and what only scenarios can give. */
function* besidePaths({ scenarios, liabilities, strategies, optimize, report }: Study): Iterable<Problem> {
  if (scenarios && liabilities?.paid && MONTHS_IN[liabilities.paid] < MONTHS_IN[scenarios.step]) {
    const message = `the tree would pay each ${liabilities.paid}, and the scenarios each ${scenarios.step}. Set scenarios.step to ${liabilities.paid}.`;
    yield { path: ['liabilities', 'paid'], message };
  }
  if (scenarios) return;
  if (strategies.length > 0 && !optimize) {
    yield {
      path: ['strategies'],
      message: 'on a tree, strategies are only judged beside an optimum. Add optimize, or scenarios.',
    };
  }
  const message = 'this follows strategies along paths. Add scenarios, or remove it.';
  if (report.strategies.length > 0) yield { path: ['report', 'strategies'], message };
  if (report.funding_floor !== undefined) yield { path: ['report', 'funding_floor'], message };
}

function* unusedBesideFile(study: Study): Iterable<Problem> {
  const message = 'tree.file holds the whole tree, so this has no use. Remove one of them.';
  for (const section of ['market', 'assets', 'liabilities', 'scenarios'] as const) {
    if (Object.keys(study[section] ?? {}).length > 0) yield { path: [section], message };
  }
  for (const key of ['times', 'branching', 'stability', 'claims_interest'] as const) {
    if (study.tree?.[key]) yield { path: ['tree', key], message };
  }
}

function* shapeProblems(
  study: Study,
  { times, branching, children, stability, claims_interest }: NonNullable<Study['tree']>,
): Iterable<Problem> {
  const assets = Object.keys(study.assets);
  if (!study.market || assets.length === 0 || !times || !branching) {
    return yield {
      path: ['tree'],
      message: 'a tree needs either `file`, or `times` and `branching` with a market and assets. Add them.',
    };
  }
  const shapes = [
    { path: ['tree', 'branching'], shape: branching },
    ...(stability?.branching ?? []).map((shape, i) => ({ path: ['tree', 'stability', 'branching', i], shape })),
  ];
  for (const { path, shape } of shapes.filter(({ shape }) => shape.length !== times.length)) {
    yield { path, message: `there are ${shape.length} numbers for ${times.length} times. Give one for each.` };
  }
  const shocks = fewestShocks(study.market);
  for (const { path, shape } of children === 'matched' ? shapes : []) {
    if (Math.min(...shape) > shocks) continue;
    const message =
      `${study.market.model} takes ${shocks} shocks a step here, and ${Math.min(...shape)} children cannot have their ` +
      `covariance. Give each stage at least ${shocks + 1}, or set tree.children to sampled.`;
    yield { path, message };
  }
  if (claims_interest)
    yield* unknown(
      ['tree', 'claims_interest'],
      claims_interest,
      Object.keys(marketAssets(study.assets)),
      'an asset that the market prices',
    );
  yield* fitProblems(
    study,
    assets,
    times,
    shapes.map(({ path, shape }) => ({ path, nodes: nodesIn(shape), decisions: nodesIn(shape.slice(0, -1)) })),
  );
}

/** Whether the optimiser's settings and its memory fit these trees. A file only says what it holds once it is read. */
export function* fitProblems(
  { optimize }: Study,
  assets: string[],
  times: number[],
  trees: { path: Path; nodes: number; decisions: number }[],
): Iterable<Problem> {
  const multistage = optimize?.method === 'multistage' ? optimize : undefined;
  for (const { path, nodes, decisions } of trees) {
    const limit = multistage ? maxNodes(multistage, assets.length, decisions / nodes) : MOST_NODES;
    if (nodes <= limit) continue;
    const [size, most] = [nodes, limit].map((count) => count.toLocaleString('en-US'));
    const message = `the tree has ${size} nodes, and with ${assets.length} assets the solver's memory holds ${most}. Give it fewer children or stages.`;
    yield { path, message };
  }
  if (multistage) yield* multistageProblems(multistage, assets, times);
}
