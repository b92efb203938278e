import type { Ref } from '../../engine/graph.js';
import { OPTIMAL } from '../../schemas/grid.js';
import type { RowOf, TableName } from '../../schemas/tables.js';
import { bestSingle, type JudgedOn, judgedOn } from '../evaluate/ranking.js';
import type { Plan } from '../plan/scope.js';
import { goalOf } from '../study/goal.js';
import type { Case } from '../study/load.js';

/** By measure. */
type Risk = Record<string, { value: number; std_error: number | null }>;

/** The few figures that a run ends on, for one case. */
export interface CaseSummary {
  name: string;
  confidence: number;
  /** The measure that was optimised. */
  objective: string;
  funding?: RowOf<'funding'>;
  allocation: RowOf<'allocation'>[];
  weights: RowOf<'weights'>[];
  sample: JudgedOn;
  /** Whether outcomes are present values. */
  discounted: boolean;
  optimal?: Risk;
  /** Chosen on the training sample, as the blend was, and judged on `sample`. */
  bestSingle?: { name: string; risk: Risk };
  backtest: RowOf<'backtest_summary'>[];
  notes: RowOf<'notes'>[];
}

export async function summarise(plan: Plan, { name, study }: Case): Promise<CaseSummary> {
  async function rows<Name extends TableName>(table: Name): Promise<RowOf<Name>[]> {
    const parts = plan.parts.filter((part) => part.table === table && part.case === name);
    return (await Promise.all(parts.map((part) => plan.read(part.rows as Ref<RowOf<Name>[]>)))).flat();
  }
  const risk = await rows('risk');
  const sample = judgedOn(risk);
  const riskOf = (strategy: string): Risk =>
    Object.fromEntries(
      risk.filter((row) => row.sample === sample && row.strategy === strategy).map((row) => [row.measure, row]),
    );
  const goal = goalOf(study);
  const best = bestSingle(risk, goal);
  const weights = await rows('weights');
  return {
    name,
    confidence: goal.confidence,
    objective: goal.objective,
    funding: (await rows('funding')).at(0),
    allocation: (await rows('allocation')).filter((row) => row.strategy === OPTIMAL),
    weights: weights.filter((row) => row.weight !== 0).sort((a, b) => b.weight - a.weight),
    sample,
    discounted: study.fund?.surplus === 'present-value',
    optimal: risk.some((row) => row.strategy === OPTIMAL) ? riskOf(OPTIMAL) : undefined,
    bestSingle: best === undefined ? undefined : { name: best, risk: riskOf(best) },
    backtest: await rows('backtest_summary'),
    notes: await rows('notes'),
  };
}
