import { type RiskStatistic, riskStatistics } from '../../finance/risk/statistics.js';
import { NOISE } from '../../finance/strategies/project.js';
import type { RiskSettings } from '../../schemas/optimize.js';
import { sum } from '../../schemas/records.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { RowOf } from '../../schemas/tables.js';
import { blendedOutcomes, eachOutcome, type SampleOutcomes } from './sample.js';

interface Settings {
  sample: Sample;
  scenarios: number;
  /** One for each strategy, or with `weights` one for their blend. */
  names: string[];
  optimize: RiskSettings;
  /** The measure that the optimiser minimises, where that is not a risk measure's setting. */
  objective?: 'sd';
}

interface Inputs {
  outcomes: SampleOutcomes;
  /** [chunk][name] */
  breaches?: number[][];
  weights?: number[];
  funding: RowOf<'funding'>[];
}

export const deferred = ['outcomes'];

export default async function risk({ sample, scenarios, names, optimize, objective }: Settings, inputs: Inputs) {
  const { weights, breaches, funding } = inputs;
  const outcomes = weights
    ? [await blendedOutcomes(inputs.outcomes, scenarios, weights)]
    : eachOutcome(inputs.outcomes, scenarios, names.length);
  const statistics: RiskStatistic[][] = [];
  for await (const surplus of outcomes)
    statistics.push(riskStatistics(surplus, optimize, NOISE * Math.abs(funding[0].wealth)));
  const rows = names.flatMap((strategy, i) => {
    const general = statistics[i];
    const statistic = (name: string) => general.find(({ measure }) => measure === name) as RiskStatistic;
    return [
      ...general.map((row) =>
        objective && row.measure === 'objective' ? { ...statistic(objective), measure: row.measure } : row,
      ),
      ...shareOf(funding[0].liability_value, statistic('conditional_shortfall')),
      ...(breaches ? [probability('floor_breach_probability', sum(breaches.map((chunk) => chunk[i])), scenarios)] : []),
    ].map(({ measure, value, stdError }): RowOf<'risk'> => ({ sample, strategy, measure, value, std_error: stdError }));
  });
  return { rows };
}

function shareOf(liability: number | null, { value, stdError }: RiskStatistic): RiskStatistic[] {
  if (liability === null || liability <= 0) return [];
  return [{ measure: 'shortfall_share', value: value / liability, stdError: stdError && stdError / liability }];
}

function probability(measure: string, hits: number, count: number): RiskStatistic {
  const value = hits / count;
  return { measure, value, stdError: Math.sqrt((value * (1 - value)) / (count - 1)) };
}
