import { assetsOfType } from '../../schemas/holdings.js';
import type { Evaluation } from './evaluation.js';
import { planMultistage } from './multistage.js';
import type { Scope } from './scope.js';
import { planFrontier, planFundOfFunds, type Solution } from './solution.js';
import type { StudyWith } from './world.js';

/** With `held`, that solution's policy is applied to this fund as it stands, and nothing is optimised. */
export function planSolution(
  scope: Scope,
  study: StudyWith<'optimize'>,
  evaluation: Evaluation,
  held?: Solution,
): Solution {
  const { optimize } = study;
  switch (optimize.method) {
    case 'fund-of-funds':
      return planFundOfFunds(scope, optimize, evaluation, held);
    case 'surplus-frontier':
      return planFrontier(scope, optimize, evaluation, assetsOfType(study.assets, 'matching'), held);
    case 'multistage':
      return planMultistage(scope, study as StudyWith<'tree'>, optimize, evaluation);
  }
}
