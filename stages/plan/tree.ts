import type { Ref } from '../../engine/graph.js';
import type { MarketModel } from '../../finance/markets/index.js';
import type { Tree } from '../../finance/trees/tree.js';
import { DEFAULT_BACKTEST_SCENARIOS } from '../../schemas/backtest.js';
import { fitProblems } from '../../schemas/checks/tree.js';
import type { Input } from '../../schemas/input.js';
import { scenarios } from '../../schemas/scenarios.js';
import { nodesIn } from '../../schemas/shape.js';
import type { Study } from '../../schemas/study.js';
import { assetTitled } from '../ingest/asset-names.js';
import { assetsNamedIn } from '../study/asset-names.js';
import type { Case } from '../study/load.js';
import { fromFile } from './inputs.js';
import type { Scope } from './scope.js';
import type { StudyWith, World } from './world.js';

/** Smaller branches cost more to hand out than they save. */
const NODES_IN_A_BRANCH = 1000;
const MOST_BRANCHES = 16;

/** Other values for a tree's settings, to see how much they matter. */
export interface TreeVariant {
  branching: number[];
  seed: number;
}

/** A study with a tree and no scenarios still values its liabilities, and forecasts in a backtest, on the tree's horizon. */
export function withDefaultScenarios(study: Study): Study {
  const times = study.tree?.times;
  if (study.scenarios || !times) return study;
  const years = Math.ceil(times[times.length - 1]);
  return {
    ...study,
    scenarios: scenarios.parse({ train: DEFAULT_BACKTEST_SCENARIOS, years, step: study.liabilities?.paid }),
  };
}

/** `expected` holds fresh draws' returns, which are only worked out for a tree whose results are published. */
export function planTree(
  scope: Scope,
  { tree: given, assets }: StudyWith<'tree'>,
  world: World,
  variant?: TreeVariant,
): { tree: Ref<Tree>; expected?: Ref<Tree['returns']> } {
  if (world.tree) return { tree: world.tree };
  const { times = [], branching = [], seed, children, max_redraws, claims_interest } = { ...given, ...variant };
  const fresh = scope.publishes;
  const settings = {
    tree: { times, branching, seed, children, max_redraws, claims_interest, fresh },
    assets,
    liabilities: world.valuation?.basis,
  };
  const inputs = { model: world.model as Ref<MarketModel>, schedule: world.valuation?.schedule };
  const trunk = scope.add('simulate/trunk', scope.at('simulate', 'tree, first stage'), settings, inputs);
  const of = Math.min(branching[0], MOST_BRANCHES, Math.ceil(nodesIn(branching) / NODES_IN_A_BRANCH));
  const branches = Array.from({ length: branching.length > 1 ? of : 0 }, (_, part) => {
    const place = scope.at('simulate', `tree, branch ${part + 1} of ${of}`);
    return scope.add('simulate/branch', place, { ...settings, part, of }, { ...inputs, buds: trunk('buds') })('branch');
  });
  const joined = scope.add(
    'simulate/tree',
    scope.at('simulate', 'tree'),
    { tree: { times, branching } },
    { root: trunk('root'), branches: [trunk('branch'), ...branches] },
  );
  scope.publish('notes', joined('notes'));
  return { tree: joined('tree'), expected: fresh ? joined('expected') : undefined };
}

export async function treeFileWorld(scope: Scope, { study, reject }: Case, given: Input): Promise<World> {
  // A tree holds its assets' names, so its reader must know those that it would spell otherwise.
  const spellings = [...new Set(assetsNamedIn(study))].filter((name) => assetTitled(name, []) !== name).sort();
  const [settings, inputs, path] = fromFile(scope, given);
  const file = scope.add('ingest/tree', scope.at('ingest', 'tree file'), { ...settings, spellings }, inputs, path);
  scope.publish('notes', file('notes'));
  const { assets, times, nodes, decisions, hasLiabilities } = await scope.read(file('contents'));
  const problems = [...fitProblems(study, assets, times, [{ path: ['tree', 'file'], nodes, decisions }])];
  if (problems.length > 0) throw reject(problems);
  return {
    assets,
    indices: [],
    horizon: { periods: times.length, periodsPerYear: times.length / times[times.length - 1] },
    counts: { train: 0, test: 0 },
    chunks: () => [],
    tree: file('tree'),
    liability: hasLiabilities ? file('liability') : undefined,
  };
}
