import { joined } from '../../finance/chunks.js';
import { blend } from '../../finance/optimizers/blend.js';
import { necessaryCapital } from '../../finance/risk/capital.js';
import { type RiskStatistic, riskStatistics } from '../../finance/risk/statistics.js';
import { NOISE } from '../../finance/strategies/project.js';
import type { RiskSettings } from '../../schemas/optimize.js';
import { sum } from '../../schemas/records.js';
import type { Sample } from '../../schemas/scenarios.js';
import type { RowOf } from '../../schemas/tables.js';

interface Settings {
  sample: Sample;
  /** One for each strategy, or with `weights` one for their blend. */
  names: string[];
  optimize: RiskSettings;
  /** The measure that the optimiser minimises, where that is not a risk measure's setting. */
  objective?: 'sd';
}

interface Inputs {
  /** [chunk][entry][strategy][scenario] */
  outcomes: Float64Array[][][];
  growth: Float32Array[][][];
  /** [chunk][name] */
  breaches?: number[][];
  weights?: number[];
  funding: RowOf<'funding'>[];
}

export default function risk({ sample, names, optimize, objective }: Settings, inputs: Inputs) {
  const { weights, breaches, funding } = inputs;
  const [outcomes, growth] = [inputs.outcomes, inputs.growth].map((chunks) =>
    chunks.map((entries) => (weights ? [blend(entries.flat(), weights)] : entries.flat())),
  );
  const rows = names.flatMap((strategy, i) => {
    const surplus = joined(outcomes, i);
    const general = riskStatistics(surplus, optimize, NOISE * Math.abs(funding[0].wealth));
    const statistic = (name: string) => general.find(({ measure }) => measure === name) as RiskStatistic;
    return [
      ...general.map((row) =>
        objective && row.measure === 'objective' ? { ...statistic(objective), measure: row.measure } : row,
      ),
      ...againstLiability(funding[0], statistic('conditional_shortfall'), surplus, joined(growth, i)),
      ...(breaches
        ? [probability('floor_breach_probability', sum(breaches.map((chunk) => chunk[i])), surplus.length)]
        : []),
    ].map(({ measure, value, stdError }): RowOf<'risk'> => ({ sample, strategy, measure, value, std_error: stdError }));
  });
  return { rows };
}

function againstLiability(
  { wealth, liability_value: liability }: RowOf<'funding'>,
  shortfall: RiskStatistic,
  surplus: Float64Array,
  growth: Float64Array,
): RiskStatistic[] {
  const capital = necessaryCapital(wealth, surplus, growth);
  const rows = capital ? [{ measure: 'necessary_capital', ...capital }] : [];
  if (liability === null || liability <= 0) return rows;
  return [
    ...rows,
    ...rows.map(({ value, stdError }) => ({
      measure: 'saving',
      value: 1 - value / liability,
      stdError: stdError / liability,
    })),
    {
      measure: 'shortfall_share',
      value: shortfall.value / liability,
      stdError: shortfall.stdError && shortfall.stdError / liability,
    },
  ];
}

function probability(measure: string, hits: number, count: number): RiskStatistic {
  const value = hits / count;
  return { measure, value, stdError: Math.sqrt((value * (1 - value)) / (count - 1)) };
}
