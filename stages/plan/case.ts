import type { Ref } from '../../engine/graph.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { OPTIMAL } from '../../schemas/grid.js';
import { mandateProblems } from '../../schemas/mandate.js';
import { recordOf } from '../../schemas/records.js';
import type { Study } from '../../schemas/study.js';
import type { Case } from '../study/load.js';
import { planBacktest } from './backtest.js';
import { Evaluation, planFund } from './evaluation.js';
import { planFans } from './fans.js';
import { planFit, planHistory, planSchedule, planSlices } from './inputs.js';
import type { Scope } from './scope.js';
import { planSolution, type Solution } from './solution.js';
import { stressedFund, stressedWorld } from './stress.js';
import { has, importedWorld, simulatedWorld, type World } from './world.js';

/** Lays out one case, as far as its sections and `--until` reach. */
export async function planCase(scope: Scope, { study, reject }: Case): Promise<Judged | undefined> {
  const history = await planHistory(scope, study);
  const schedule = study.liabilities && planSchedule(scope, study.liabilities, study.stress?.mortality);
  let world: World | undefined;
  if (has(study, 'scenarios') && study.scenarios.file) {
    world = await importedWorld(scope, study, study.scenarios.file);
    const problems = [...mandateProblems(study, world.assets)];
    if (problems.length > 0) throw reject(problems);
  }

  let model: Ref<MarketModel> | undefined;
  if (study.market && scope.reaches('estimate')) {
    const slice = history && {
      history: planSlices(scope, study.market, history, [history.last])(history.last),
      date: history.last,
    };
    model = planFit(scope, study.market, slice)('model');
  }
  if (!scope.reaches('simulate')) return undefined;
  if (model && isStressed(study)) world = stressedWorld(scope, study, model, schedule);
  else if (model && has(study, 'market', 'scenarios')) world = simulatedWorld(scope, study, model, schedule);
  if (!world) return undefined;
  Array.from(world.chunks('train'));

  const judged = scope.reaches('evaluate') ? planStrategies(scope, study, world, model) : undefined;
  if (!scope.reaches('backtest')) return judged;
  // The backtest's dates form a chain. It goes first, so that the test sample can fill the workers that it leaves idle.
  if (history && has(study, 'backtest', 'market', 'scenarios', 'fund', 'optimize'))
    planBacktest(scope, study, history, reject);
  if (world.counts.test > 0) judged?.evaluation.publishRisk('test', 'backtest', judged.solution?.weights);
  if (scope.reaches('report')) planFans(scope, world, judged ? followed(study, judged) : {});
  return judged;
}

const isStressed = (study: Study) => has(study, 'stress', 'market', 'scenarios', 'fund', 'optimize');

interface Judged {
  evaluation: Evaluation;
  solution?: Solution;
}

/** Evaluates the strategies on the training sample, and optimises their blend. */
function planStrategies(scope: Scope, study: Study, world: World, model?: Ref<MarketModel>): Judged | undefined {
  if (!study.fund || study.strategies.length === 0) return undefined;
  const stressed = model && isStressed(study) ? stressedFund(scope, study, model) : undefined;
  const evaluation = new Evaluation(scope, study, world, stressed?.fund ?? planFund(scope, study.fund));
  if (!study.optimize || !scope.reaches('optimize')) {
    evaluation.funds();
    evaluation.publishRisk('train', 'evaluate');
    return { evaluation };
  }
  const solution = planSolution(scope, study.optimize, evaluation, stressed?.held);
  evaluation.publishRisk('train', 'optimize', solution.weights);
  return { evaluation, solution };
}

/** The strategies whose wealth the report follows through time. */
function followed(study: Study, { evaluation, solution }: Judged): Parameters<typeof planFans>[2] {
  return {
    ...(solution && { [OPTIMAL]: (chunk) => solution.wealth(chunk, 'report') }),
    ...recordOf(study.report.strategies, (name) => (chunk) => evaluation.wealth(name, chunk, 'report')),
  };
}
