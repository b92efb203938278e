import { InputError } from '../../errors.js';
import { outcomesOf } from '../../finance/strategies/project.js';
import { type ProjectionInputs, type ProjectionSettings, projectionOf } from './projection.js';

/** One entry of the study's strategies, on one chunk. Their names are only hints, so that renaming reruns nothing. */
export default async function outcomes(
  settings: ProjectionSettings,
  inputs: ProjectionInputs & { discount?: number },
  names: string[],
) {
  const results = outcomesOf(await projectionOf(settings, inputs), inputs.scenarios);
  const { sample, first } = settings.chunk;
  for (const [strategy, values] of results.entries()) {
    const scenario = firstNonFinite(values);
    if (scenario === undefined) continue;
    throw new InputError(
      `The wealth of ${names[strategy]} became NaN or infinite in ${sample} scenario ${first + scenario + 1}. ` +
        'Check the size of the returns, the capital and the claims.',
    );
  }
  const { discount } = inputs;
  return {
    outcomes: discount === undefined ? results : results.map((values) => values.map((value) => discount * value)),
  };
}

function firstNonFinite(values: Float64Array): number | undefined {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return undefined;
}
