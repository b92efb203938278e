import { breachesOf } from '../../finance/strategies/project.js';
import { type ProjectionInputs, type ProjectionSettings, projectionOf } from './projection.js';

/** How many of a chunk's scenarios breach the funding floor: for each strategy, or with `weights` for their blend. */
export default async function breaches(
  settings: ProjectionSettings & { report: { funding_floor: number } },
  inputs: ProjectionInputs & { weights?: number[] },
) {
  const { strategies, report } = settings;
  const blends = inputs.weights
    ? [inputs.weights]
    : strategies.map((_, i) => strategies.map((_, j) => Number(i === j)));
  return { breaches: breachesOf(await projectionOf(settings, inputs), blends, report.funding_floor, inputs.scenarios) };
}
