import { blendedWealth } from '../../finance/strategies/project.js';
import { type ProjectionInputs, type ProjectionSettings, projectionOf } from './projection.js';

/** Wealth along one chunk's paths, for a blend of strategies; without `weights`, for the only strategy. */
export default async function wealth(settings: ProjectionSettings, inputs: ProjectionInputs & { weights?: number[] }) {
  const { weights = [1], scenarios } = inputs;
  const strategies = settings.strategies.filter((_, i) => weights[i] !== 0);
  const shares = weights.filter((weight) => weight !== 0);
  return { wealth: blendedWealth(await projectionOf({ ...settings, strategies }, inputs), shares, scenarios) };
}
