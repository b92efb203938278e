import type { Ref } from '../../engine/graph.js';
import { indexedOn, type Schedule } from '../../finance/liabilities/schedule.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { pick } from '../../schemas/records.js';
import { indexationOf } from '../../schemas/valuation.js';
import { planBalance } from './balance.js';
import { Evaluation } from './evaluation.js';
import { planSchedule } from './inputs.js';
import { planSolution } from './optimizers.js';
import type { Scope } from './scope.js';
import { simulatedWorld } from './simulated.js';
import type { StudyWith, World } from './world.js';

type Stressed = StudyWith<'stress' | 'market' | 'scenarios' | 'fund' | 'optimize'>;

/** The market and the liabilities just after the shock. One that leaves the rates alone shares the unstressed paths. */
export function stressedWorld(
  scope: Scope,
  study: Stressed,
  fitted: Ref<MarketModel>,
  schedule?: Ref<Schedule>,
): World {
  const { stress, liabilities } = study;
  const settings = { stress: { rates: stress.rates } };
  const model = scope.add('simulate/stress-market', scope.at('simulate', 'stressed market'), settings, {
    model: fitted,
  })('model');
  if (!liabilities || !schedule) return { ...simulatedWorld(scope, study, model), unstressed: fitted };
  const indexation = indexationOf(liabilities);
  const pensions = scope.add(
    'simulate/stress-pensions',
    scope.at('simulate', 'stressed pensions'),
    { stress: { indices: pick(stress.indices, indexedOn(indexation)) }, indexation },
    { schedule },
  );
  return { ...simulatedWorld(scope, study, model, pensions('schedule')), unstressed: fitted };
}

/** The fund just after the shock, and the solution that it had chosen before. */
export function stressedFund(scope: Scope, study: Stressed, model: Ref<MarketModel>) {
  const before = scope.aside('before the stress');
  const world = simulatedWorld(
    before,
    study,
    model,
    study.liabilities && planSchedule(before, study.liabilities, study.as_of),
  );
  const balance = planBalance(before, study, world);
  const solution = planSolution(before, study, new Evaluation(before, study, world, balance));
  const { rates, indices, policy } = study.stress;
  const shocked = scope.add(
    'evaluate/stress-fund',
    scope.at('evaluate', 'stressed fund'),
    { stress: { rates, indices }, assets: study.assets, liabilities: world.valuation?.basis },
    { fund: balance.fund, allocation: solution.allocation, model, schedule: world.valuation?.schedule },
  );
  return { fund: shocked('fund'), held: policy === 'held' ? solution : undefined };
}
