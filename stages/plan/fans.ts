import type { Ref } from '../../engine/graph.js';
import type { Paths } from '../../finance/chunks.js';
import type { Evaluation, Subject } from './evaluation.js';
import type { Scope } from './scope.js';
import { firstChunks, PATHS_IN_DETAIL, type PlannedChunk, type World } from './world.js';

export function planFans(scope: Scope, world: World, followed?: { evaluation: Evaluation; subjects: Subject[] }): void {
  const liabilitiesOf = (chunks: PlannedChunk[]) => chunks.flatMap(({ liability }) => liability ?? []);
  const firstValuation = world.valuation ? 0 : 1;

  function fan(
    strategy: string | null,
    variable: string,
    from: 0 | 1,
    chunks: Ref<Paths>[],
    denominator?: Ref<Paths>[],
  ) {
    if (chunks.length === 0 || denominator?.length === 0) return;
    const logs = world.indices.includes(variable);
    const settings = { strategy, variable, from, logs, ...world.horizon, scenarios: PATHS_IN_DETAIL };
    const place = scope.at('report', `fan of ${variable}${strategy ? ` for ${strategy}` : ''}`);
    scope.publish('fans', scope.add('report/fan', place, settings, { chunks, denominator })('rows'));
  }

  const train = firstChunks(world, 'train');
  function onTraining(variable: string, from: 0 | 1, paths: (chunk: PlannedChunk) => Ref<Paths> | undefined) {
    const chunks = train.flatMap((chunk) => paths(chunk) ?? []);
    fan(null, variable, from, chunks);
  }
  for (const factor of Object.keys(train[0].factors)) onTraining(factor, 0, ({ factors }) => factors[factor]);
  for (const asset of world.assets) onTraining(`return.${asset}`, 1, ({ returns }) => returns[asset]);
  onTraining('claim', 1, ({ claim }) => claim);
  onTraining('liability_value', firstValuation, ({ liability }) => liability);

  if (!followed) return;
  for (const subject of followed.subjects) {
    const judged = world.counts.test > 0 ? firstChunks(world, 'test') : train;
    const paths = judged.map((chunk) => followed.evaluation.wealth(subject, chunk, 'report'));
    fan(subject.label, 'wealth', 0, paths);
    fan(subject.label, 'funding_ratio', firstValuation, paths, liabilitiesOf(judged));
  }
}
