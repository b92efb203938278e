import { attempted } from '../../engine/graph.js';
import { frontierPoints, LP_EXTENSION, type MultistageSettings } from '../../schemas/multistage.js';
import type { TreeSettings } from '../../schemas/tree.js';
import { type Evaluation, subjectOf } from './evaluation.js';
import type { Scope } from './scope.js';
import type { Solution } from './solution.js';
import { chosenGrid } from './solution.js';
import { planTree, type TreeVariant } from './tree.js';
import type { StudyWith } from './world.js';

const TABLES = [
  'allocation',
  'risk',
  'tree_nodes',
  'tree_policy',
  'tree_scenarios',
  'targets',
  'objective_terms',
  'constraints',
] as const;

/** Without the settings that only ask for more results, which must not make the programme run again. */
const programmeOf = (optimize: MultistageSettings): MultistageSettings => ({
  ...optimize,
  frontier: [],
  save_lp: false,
});

export function planMultistage(
  scope: Scope,
  study: StudyWith<'tree'>,
  optimize: MultistageSettings,
  evaluation: Evaluation,
): Solution {
  const { world, balance, rules } = evaluation;
  const { tree, expected } = planTree(scope, study, world);
  const settings = { optimize: programmeOf(optimize), costs: rules.costs };
  const inputs = { tree, fund: balance.fund };
  const solved = scope.add('optimize/multistage', scope.at('optimize', 'multistage programme'), settings, inputs);
  const policy = solved('policy');
  scope.publish('notes', solved('notes'));

  if (scope.publishes) {
    const results = scope.add('optimize/tree-results', scope.at('optimize', 'policy on the tree'), settings, {
      ...inputs,
      policy,
    });
    for (const table of TABLES) scope.publish(table, results(table));
    if (expected) {
      scope.publish(
        'risk',
        scope.add('optimize/optimism', scope.at('optimize', 'optimism'), {}, { tree, policy, expected })('rows'),
      );
    }
    if (optimize.save_lp) {
      scope.attach(
        'lp',
        LP_EXTENSION,
        scope.add('optimize/lp-file', scope.at('optimize', 'file of the programme'), settings, inputs)('file'),
      );
    }
    const mixes = evaluation.strategies.flatMap(({ name, settings }) =>
      settings.type === 'fixed-mix' ? { name, weights: settings.weights } : [],
    );
    if (mixes.length > 0) {
      const fixed = scope.add(
        'optimize/tree-mixes',
        scope.at('optimize', 'fixed mixes on the tree'),
        { ...settings, mixes },
        inputs,
      );
      scope.publish('risk', fixed('risk'));
      if (world.counts.train === 0) scope.publish('allocation', fixed('allocation'));
    }
    planVariants(scope, study, optimize, evaluation, tree);
  }

  // Off the tree, all that is known of the policy is its first decision.
  const chosen = solved('allocation');
  return {
    allocation: chosen,
    policy: subjectOf(chosenGrid(chosen)),
    onTree: { tree, policy, summary: solved('summary') },
  };
}

/** The frontier's points, which share the tree, and the trees that show how stable the first decision is. */
function planVariants(
  scope: Scope,
  study: StudyWith<'tree'>,
  optimize: MultistageSettings,
  { world, balance, rules }: Evaluation,
  base: ReturnType<typeof planTree>['tree'],
): void {
  const solve = (within: Scope, settings: MultistageSettings, tree: typeof base) => {
    const place = within.at('optimize', 'multistage programme');
    const solved = within.add(
      'optimize/multistage',
      place,
      { optimize: programmeOf(settings), costs: rules.costs },
      { tree, fund: balance.fund },
    );
    return { allocation: attempted(solved('allocation')), summary: attempted(solved('summary')) };
  };
  const points = frontierPoints(optimize);
  const trees = variantsOf(study.tree).map((variant) => ({
    variant,
    branching: variant.branching.join('-'),
    seed: variant.seed,
  }));
  if (points.length + trees.length === 0) return;
  const collected = scope.add(
    'optimize/variants',
    scope.at('optimize', 'frontier and stability'),
    { targets: points.map(({ target }) => target), trees: trees.map(({ branching, seed }) => ({ branching, seed })) },
    {
      targets: points.map(({ target, settings }) => solve(scope.aside(`target ${target}`, true), settings, base)),
      trees: trees.map(({ variant, branching, seed }, i) => {
        const name = `tree ${branching} with seed ${seed}`;
        const tree = i === 0 ? base : planTree(scope.aside(name), study, world, variant).tree;
        return solve(scope.aside(name, true), optimize, tree);
      }),
    },
  );
  if (points.length > 0)
    for (const table of ['frontier', 'frontier_allocation'] as const) scope.publish(table, collected(table));
  if (trees.length > 0) scope.publish('stability', collected('stability'));
  scope.publish('notes', collected('notes'));
}

/** The study's own tree comes first. */
function variantsOf({ stability, branching = [], seed }: TreeSettings): TreeVariant[] {
  if (!stability) return [];
  const shapes = new Map([branching, ...stability.branching].map((shape) => [shape.join(), shape]));
  return [...shapes.values()].flatMap((shape) =>
    [...new Set([seed, ...stability.seeds])].map((own) => ({ branching: shape, seed: own })),
  );
}
