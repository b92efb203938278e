import { quantiles } from '../../finance/risk/quantiles.js';
import { sampleOf, type Variable } from '../../finance/variables.js';
import type { RowOf } from '../../schemas/tables.js';

const LEVELS = [0.001, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 0.999];

interface Settings {
  strategy: string | null;
  variable: string;
  logs: boolean;
  periods: number;
  periodsPerYear: number;
  /** The first period that has a value. */
  from: 0 | 1;
  scenarios: number;
}

export default function fan({ strategy, variable, periods, ...settings }: Settings, inputs: Variable) {
  const firstStored = periods + 1 - inputs.chunks[0].times;
  const rows: RowOf<'fans'>[] = [];
  for (let period = settings.from; period <= periods; period++) {
    const sample = sampleOf(inputs, period - firstStored, settings.logs, settings.scenarios);
    for (const [i, value] of (sample ? quantiles(sample, LEVELS) : []).entries()) {
      // Paths are stored to seven digits, and more would be noise.
      const rounded = Number(value.toPrecision(7));
      rows.push({ strategy, variable, time: period / settings.periodsPerYear, quantile: LEVELS[i], value: rounded });
    }
  }
  return { rows };
}
