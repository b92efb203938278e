import type { Ref } from '../../engine/graph.js';
import { InputError, listed } from '../../errors.js';
import { cvarOf, errorOfChange, type JudgedSample } from '../../finance/risk/change.js';
import { mandateProblems } from '../../schemas/checks/mandate.js';
import { marketProblems } from '../../schemas/checks/references.js';
import type { Study } from '../../schemas/study.js';
import type { RowOf } from '../../schemas/tables.js';
import { planCase } from '../plan/case.js';
import { emptyPlan, type Plan, Scope } from '../plan/scope.js';
import type { Case, InputFile } from '../study/load.js';

export interface Step {
  step: string;
  /** The change in each. */
  cvar: number;
  std_error: number | null;
  funding_ratio: number | null;
}

export interface Standing {
  cvar: number;
  funding_ratio: number | null;
}

/** A tree is no sample of independent scenarios, so its figures have no standard error. */
type Measured = Standing & { sample?: JudgedSample };

const errorBetween = (before: Measured, after: Measured) =>
  before.sample && after.sample ? errorOfChange(before.sample, after.sample) : null;

/** Each step takes one more part of the later study. What a step is credited with depends on this order. */
const STEPS: Record<string, (study: Study, later: Study) => Study> = {
  'market data': (study, later) => ({
    ...study,
    as_of: later.as_of,
    history: later.history && { ...later.history, from: study.history?.from },
    market: study.market && {
      ...study.market,
      parameters: study.market.parameters && (later.market?.parameters ?? study.market.parameters),
    },
    scenarios: study.scenarios && { ...study.scenarios, file: later.scenarios?.file },
    tree: study.tree && { ...study.tree, file: later.tree?.file },
  }),
  liabilities: (study, later) => ({ ...study, liabilities: later.liabilities }),
  capital: (study, { fund }) => ({
    ...study,
    fund: study.fund &&
      fund && { ...study.fund, capital: fund.capital, holdings: fund.holdings, funding_ratio: fund.funding_ratio },
  }),
  settings: (_, later) => later,
};

/**
 * Walks from one study to the other through the cache. A study on the way that cannot run, such as old settings on
 * renamed series, joins its step to the next.
 */
export async function attribute(before: Case, after: Case, files: Map<string, InputFile>, read: Plan['read']) {
  const shared = emptyPlan(files, 'optimize', read);

  async function measure(name: string, { study, reject }: Case): Promise<Measured> {
    const plan: Plan = { ...shared, parts: [] };
    const { judged } = await planCase(new Scope(plan, name), { name, study, reject });
    if (!judged?.solution || !study.optimize)
      throw new InputError(`The ${name} has no optimum. Add optimize to the study.`);
    const { evaluation, solution } = judged;
    const funding = plan.parts.find(({ table }) => table === 'funding')?.rows as Ref<RowOf<'funding'>[]>;
    const [{ funding_ratio }] = await read(funding);
    if (solution.onTree) return { cvar: (await read(solution.onTree.summary)).cvar, funding_ratio };
    const outcomes = await read(
      evaluation.blended(evaluation.world.counts.test > 0 ? 'test' : 'train', solution.policy),
    );
    const sample = { outcomes, confidence: study.optimize.confidence };
    return { sample, cvar: cvarOf(sample), funding_ratio };
  }

  const first = await measure('earlier result', before);
  const steps: Step[] = [];
  let [last, { study }, names] = [first, before, [] as string[]];
  for (const [name, advance] of Object.entries(STEPS)) {
    study = advance(study, after.study);
    names.push(name);
    try {
      if (study !== after.study && !isCoherent(study)) continue;
      const now = await measure(name, { ...after, study });
      steps.push({ ...stepBetween(listed(names), last, now), std_error: errorBetween(last, now) });
      [last, names] = [now, []];
    } catch (error) {
      if (!(error instanceof InputError) || study === after.study) throw error;
    }
  }
  return { first, last, steps, error: errorBetween(first, last) };
}

function isCoherent(study: Study): boolean {
  if ([...marketProblems(study)].length > 0) return false;
  return (
    (study.scenarios?.file ?? study.tree?.file) !== undefined ||
    [...mandateProblems(study, Object.keys(study.assets))].length === 0
  );
}

export const stepBetween = (step: string, before: Standing, after: Standing): Step => ({
  step,
  cvar: after.cvar - before.cvar,
  std_error: null,
  funding_ratio:
    before.funding_ratio === null || after.funding_ratio === null ? null : after.funding_ratio - before.funding_ratio,
});
