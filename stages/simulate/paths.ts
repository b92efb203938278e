import type { Chunk, Paths } from '../../finance/chunks.js';
import type { MarketModel } from '../../finance/markets/index.js';
import { simulate } from '../../finance/simulate.js';
import type { MarketAsset } from '../../schemas/assets.js';
import { type Step, stepsPerYear } from '../../schemas/calendar.js';

interface Settings {
  chunk: Chunk;
  scenarios: { seed: number; years: number; step: Step };
  assets: Record<string, MarketAsset>;
  factors: string[];
}

/** An artifact for each variable, `factor.<name>` or `return.<asset>`, so that a task reads only those it needs. */
export default function paths({ scenarios, ...settings }: Settings, { model }: { model: MarketModel }) {
  const periodsPerYear = stepsPerYear(scenarios.step);
  const periods = scenarios.years * periodsPerYear;
  const { factors, returns } = simulate(model, { ...settings, seed: scenarios.seed, periods, periodsPerYear });
  const outputs: Record<string, Paths> = {};
  for (const name in factors) outputs[`factor.${name}`] = factors[name];
  for (const name in returns) outputs[`return.${name}`] = returns[name];
  return outputs;
}
