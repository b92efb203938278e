import { blendedOutcomes, type SampleOutcomes } from './sample.js';

export const deferred = ['outcomes'];

export default async function blended(
  { scenarios }: { scenarios: number },
  { outcomes, weights = [1] }: { outcomes: SampleOutcomes; weights?: number[] },
) {
  return { outcomes: await blendedOutcomes(outcomes, scenarios, weights) };
}
