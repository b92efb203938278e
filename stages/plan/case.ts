import type { Ref } from '../../engine/graph.js';
import type { Schedule } from '../../finance/liabilities/schedule.js';
import { formatMonth } from '../../schemas/calendar.js';
import { mandateProblems } from '../../schemas/checks/mandate.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { Stage } from '../../schemas/stages.js';
import type { Study } from '../../schemas/study.js';
import type { Case } from '../study/load.js';
import { planBacktest } from './backtest.js';
import { planBalance, requireFloorsBelow } from './balance.js';
import { planTheory } from './briefing.js';
import { Evaluation, type Subject, subjectOf } from './evaluation.js';
import { planFans } from './fans.js';
import { importedWorld } from './imported.js';
import { type PlannedHistory, planFit, planHistory, planSchedule, planSlices } from './inputs.js';
import { planInsights, planValidation, planYieldCurves } from './insights.js';
import { planSolution } from './optimizers.js';
import type { Scope } from './scope.js';
import { simulatedWorld } from './simulated.js';
import type { Solution } from './solution.js';
import { onPaths } from './solution.js';
import { stressedFund, stressedWorld } from './stress.js';
import { planTree, treeFileWorld, withDefaultScenarios } from './tree.js';
import { has, samplesOf, type World } from './world.js';

interface Judged {
  evaluation: Evaluation;
  solution?: Solution;
}

/** Lays out one case, as far as its sections and `--until` reach. */
export async function planCase(scope: Scope, given: Case): Promise<{ world?: World; judged?: Judged }> {
  const history = await planHistory(scope, given.study);
  const as_of = history ? formatMonth(history.last) : given.study.as_of;
  const chosen: Case = { ...given, study: withDefaultScenarios({ ...given.study, as_of }) };
  const { study, reject } = chosen;
  const schedule = study.liabilities && planSchedule(scope, study.liabilities, as_of, study.stress?.mortality);
  const whole = await planWorld(scope, chosen, history, schedule);
  if (!whole || !scope.reaches('simulate')) return {};
  const world = given.study.scenarios ? whole : { ...whole, counts: { train: 0, test: 0 }, chunks: () => [] };
  // Walking the chunks plans them, which a study with no strategies would otherwise never do.
  Array.from(world.chunks('train'));
  if (has(study, 'tree') && !(study.optimize && scope.reaches('optimize'))) planTree(scope, study, world);

  const judged = scope.reaches('evaluate') ? await planStrategies(scope, chosen, world) : undefined;
  if (!scope.reaches('backtest')) return { world, judged };
  // The backtest's dates form a chain. It goes first, so that the test sample can fill the workers that it leaves idle.
  if (history && has(study, 'backtest', 'market', 'scenarios', 'fund', 'optimize'))
    planBacktest(scope, study, history, reject);
  if (judged && world.counts.test > 0) publishRisk(judged, 'test', 'backtest');
  if (scope.reaches('report')) planYieldCurves(scope, study, world);
  if (scope.reaches('report') && world.counts.train > 0) planReport(scope, study, world, judged);
  return { world, judged };
}

const isStressed = (study: Study) => has(study, 'stress', 'market', 'scenarios', 'fund', 'optimize');

async function planWorld(scope: Scope, chosen: Case, history?: PlannedHistory, schedule?: Ref<Schedule>) {
  const { study, reject } = chosen;
  const imported = study.tree?.file
    ? await treeFileWorld(scope, chosen, study.tree.file)
    : has(study, 'scenarios') &&
      study.scenarios.file &&
      (await importedWorld(scope, study, study.scenarios.file, schedule, reject));
  if (imported) {
    const problems = [...mandateProblems(study, imported.assets)];
    if (problems.length > 0) throw reject(problems);
    return imported;
  }
  if (!study.market || !scope.reaches('estimate')) return undefined;
  const slice = history && {
    history: planSlices(scope, study.market, history, [history.last])(history.last),
    date: history.last,
  };
  const model = planFit(scope, study.market, slice)('model');
  if (slice && scope.publishes && scope.reaches('report')) planValidation(scope, study.market, model, slice.history);
  if (!has(study, 'market', 'scenarios') || !scope.reaches('simulate')) return undefined;
  return isStressed(study)
    ? stressedWorld(scope, study, model, schedule)
    : simulatedWorld(scope, study, model, schedule);
}

/** Evaluates the strategies on the training sample, and optimises. */
async function planStrategies(scope: Scope, chosen: Case, world: World): Promise<Judged | undefined> {
  const { study } = chosen;
  if (!has(study, 'fund') || (study.strategies.length === 0 && !study.optimize)) return undefined;
  const stressed = world.unstressed && isStressed(study) ? stressedFund(scope, study, world.unstressed) : undefined;
  const balance = planBalance(scope, study, world, stressed?.fund);
  // A stress may well take a fund below its floor, and what then happens is the point of it.
  if (!stressed) await requireFloorsBelow(scope, balance, chosen);
  const evaluation = new Evaluation(scope, study, world, balance);
  planTheory(scope, study, world, balance, evaluation.strategies);

  const optimises = has(study, 'optimize') && scope.reaches('optimize');
  const solution = optimises ? planSolution(scope, study, evaluation, stressed?.held) : undefined;
  if (world.counts.train === 0) return { evaluation, solution };
  if (!solution || solution.onTree) evaluation.allocations({ label: 'the strategies', grids: evaluation.grids });
  publishRisk({ evaluation, solution }, 'train', solution ? 'optimize' : 'evaluate');
  return { evaluation, solution };
}

/** The solution, and each of the study's entries. */
export const subjectsOf = ({ evaluation, solution }: Judged): Subject[] => [
  ...onPaths(solution),
  ...evaluation.grids.map(subjectOf),
];

function publishRisk(judged: Judged, sample: Sample, stage: Stage): void {
  const { evaluation } = judged;
  // Planned a chunk at a time, so that a worker runs every strategy on paths that it still has in memory.
  evaluation.outcomes(sample, evaluation.grids);
  for (const subject of subjectsOf(judged)) evaluation.publishRisk(sample, stage, subject);
}

function planReport(scope: Scope, study: Study, world: World, judged?: Judged): void {
  // The longest tasks go first, so that the workers finish together.
  for (const sample of samplesOf(world)) {
    for (const subject of judged ? subjectsOf(judged) : [])
      judged?.evaluation.publishCapital(sample, 'report', subject);
  }
  planFans(scope, world, judged && { evaluation: judged.evaluation, subjects: followed(study, judged) });
  if (judged) planInsights(scope, study, judged.evaluation, onPaths(judged.solution).at(0));
}

/** The strategies whose wealth the report follows through time. */
function followed({ report }: Study, { evaluation, solution }: Judged): Subject[] {
  const picked = evaluation.strategies.filter(({ name }) => report.strategies.includes(name));
  return [
    ...onPaths(solution),
    ...picked.map((strategy) => subjectOf({ label: strategy.name, strategies: [strategy] })),
  ];
}
