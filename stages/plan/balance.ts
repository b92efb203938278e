import type { Ref } from '../../engine/graph.js';
import type { Fund } from '../../finance/strategies/portfolio.js';
import type { RowOf } from '../../schemas/tables.js';
import type { Case } from '../study/load.js';
import type { Scope } from './scope.js';
import type { StudyWith, World } from './world.js';

/** The fund and its liabilities at time 0. */
export interface Balance {
  fund: Ref<Fund>;
  funding: Ref<RowOf<'funding'>[]>;
  /** 0 where there is none. */
  liability: Ref<number>;
  /** What turns a surplus at the horizon into its present value, if the study asks for that. */
  discount?: Ref<number>;
}

/** `fund` takes the place of the study's own. */
export function planBalance(scope: Scope, study: StudyWith<'fund'>, world: World, fund?: Ref<Fund>): Balance {
  const { valuation, horizon } = world;
  const valued =
    valuation &&
    scope.add(
      'evaluate/valuation',
      scope.at('evaluate', 'liability value'),
      { liabilities: valuation.basis, years: horizon.periods / horizon.periodsPerYear },
      { model: valuation.model, schedule: valuation.schedule },
    );
  const liability = valued?.('liability') ?? world.liability;
  const { capital, holdings, funding_ratio, surplus } = study.fund;
  fund ??= scope.add(
    'evaluate/fund',
    scope.at('evaluate', 'fund'),
    { fund: { capital, holdings, funding_ratio } },
    { liability: funding_ratio === undefined ? undefined : liability },
  )('fund');
  const funding = scope.add('evaluate/funding', scope.at('evaluate', 'funding'), {}, { fund, liability });
  scope.publish('funding', funding('rows'));
  scope.publish('notes', funding('notes'));
  const discount = surplus === 'present-value' ? valued?.('discount') : undefined;
  return { fund, funding: funding('rows'), liability: funding('liability'), discount };
}

/** A floor can only protect a funding ratio that the fund has. This waits for the fit, but for no simulation. */
export async function requireFloorsBelow(scope: Scope, { funding }: Balance, { study, reject }: Case): Promise<void> {
  const floors = study.strategies.map((entry) =>
    entry.type === 'extended-cppi' || entry.type === 'floor-rule' ? Math.max(...[entry.floor].flat()) : 0,
  );
  if (floors.every((floor) => floor === 0)) return;
  const [{ funding_ratio: ratio }] = await scope.read(funding);
  const percent = (value: number) => `${Number((100 * value).toFixed(2))}%`;
  const problems = floors.flatMap((floor, i) => {
    if (ratio === null || floor === 0 || floor <= ratio * (1 + 1e-12)) return [];
    const message =
      `a floor of ${percent(floor)} is above the starting funding ratio of ${percent(ratio)}, so there is no cushion ` +
      'to invest. Lower the floor, or raise the capital.';
    return [{ path: ['strategies', i, 'floor'], message }];
  });
  if (problems.length > 0) throw reject(problems);
}
