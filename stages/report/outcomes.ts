import {
  convergenceOf,
  dominance,
  FEW,
  gainOver,
  LEAST_TAIL,
  objectiveOf,
  tailOf,
} from '../../finance/risk/reliability.js';
import { NOISE } from '../../finance/strategies/project.js';
import { OPTIMAL } from '../../schemas/grid.js';
import type { RiskSettings } from '../../schemas/optimize.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { RowOf } from '../../schemas/tables.js';
import { bestSingle } from '../evaluate/ranking.js';
import { blendedOutcomes, type SampleOutcomes } from '../evaluate/sample.js';
import { note } from '../notes.js';

const TAIL = [0.001, 0.0015, 0.002, 0.003, 0.005, 0.007, 0.01, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.07];
const LEVELS = [...TAIL, ...Array.from({ length: 18 }, (_, i) => (i + 2) / 20), 0.975, 0.99];

interface Settings {
  sample: Sample;
  scenarios: number;
  /** Of the strategies in `outcomes`. */
  names: string[];
  optimize: RiskSettings;
  objective?: 'sd';
  /** The mean that the solution had to reach, and so its rival must. */
  leastMean?: number;
}

interface Inputs {
  outcomes: SampleOutcomes;
  weights?: number[];
  /** The strategies' rows for the training sample, on which the rival is chosen, as the solution was. */
  training: RowOf<'risk'>[][];
  funding: RowOf<'funding'>[];
}

export const deferred = ['outcomes'];

/** The final surplus of the solution and of the best single strategy, and how far its figures can be trusted. */
export default async function outcomes(settings: Settings, inputs: Inputs) {
  const { sample, scenarios, names, optimize } = settings;
  const { weights } = inputs;
  const blended = async (strategy: string, shares: number[] = names.map((name) => Number(name === strategy))) => ({
    strategy,
    values: await blendedOutcomes(inputs.outcomes, scenarios, shares),
  });
  const solution = weights || names.includes(OPTIMAL) ? await blended(OPTIMAL, weights) : undefined;
  const best = bestSingle(inputs.training.flat(), { leastMean: settings.leastMean });
  const rival = best === undefined ? undefined : await blended(best);
  const shown = [solution ?? [], rival ?? []].flat().map((own) => ({ ...own, sorted: own.values.toSorted() }));

  const gain: RowOf<'gain'>[] = [];
  if (solution && rival)
    gain.push({
      sample,
      rival: rival.strategy,
      ...gainOver(rival.values, solution.values, objectiveOf(optimize, settings.objective)),
    });
  const distribution = shown.flatMap(({ strategy, sorted }) =>
    LEVELS.map((quantile): RowOf<'distribution'> => {
      const position = quantile * (sorted.length - 1);
      const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
      return { sample, strategy, quantile, value: below + (position % 1) * (above - below) };
    }),
  );
  const [{ strategy, values, sorted }] = shown;
  const convergence = convergenceOf(values, optimize.confidence).map(
    (found): RowOf<'convergence'> => ({ sample, strategy, measure: 'cvar', ...found }),
  );
  const message = tailWarning(sorted, settings, NOISE * Math.abs(inputs.funding[0].wealth));
  const notes = message ? [note('tail', message)] : [];
  return { gain, distribution, convergence, notes };
}

function tailWarning(sorted: Float64Array, { sample, optimize }: Settings, noise: number): string | undefined {
  const size = tailOf(sorted.length, optimize.confidence);
  const whose = `The tail of the ${sample === 'test' ? 'test' : 'training'} sample`;
  if (size < LEAST_TAIL)
    return `${whose} holds fewer than ${LEAST_TAIL} scenarios, too few to trust its CVaR. Raise scenarios.${sample}.`;
  const share = dominance(sorted, optimize.confidence, noise);
  if (share === undefined) return undefined;
  return (
    `${whose} is unstable: ${FEW} of its ${Math.floor(size)} scenarios make up ${Math.round(100 * share)}% of the losses beyond VaR. ` +
    'Another seed may move its CVaR by more than the standard error suggests.'
  );
}
