import { type Failure, failed } from '../../engine/task.js';
import { coverageTest, percentileOf } from '../../finance/backtest/coverage.js';
import type { History } from '../../finance/markets/history.js';
import { quantiles } from '../../finance/risk/quantiles.js';
import { formatDate, monthOf } from '../../schemas/calendar.js';
import { OPTIMAL } from '../../schemas/grid.js';
import type { RowOf } from '../../schemas/tables.js';

const INTERVAL = { coverage: 0.9, levels: [0.05, 0.5, 0.95] };

interface Inputs {
  /** By the date on which each was made. */
  forecasts: Record<string, { samples: Record<string, Float64Array> } | Failure>;
  history: History;
  backtest: RowOf<'backtest'>[];
}

/** Where what happened fell in the distribution forecast for it a year earlier. */
export default function calibration(
  { from, indices }: { from: string; indices: string[] },
  { forecasts, history, backtest }: Inputs,
) {
  function realisedValue(variable: string, made: number): number | null | undefined {
    const date = formatDate(made + 12);
    const series = history.series[variable];
    if (!series) return backtest.find((row) => row.date === date && row.strategy === OPTIMAL)?.funding_ratio;
    const at = (month: number) => series[history.months.indexOf(month)];
    return indices.includes(variable) ? at(made + 12) / at(made) : at(made + 12);
  }

  const rows: RowOf<'calibration'>[] = [];
  const tallies: Record<string, { forecasts: number; inside: number }> = {};
  for (const [date, forecast] of Object.entries(forecasts)) {
    const made = monthOf(date);
    for (const [variable, sample] of Object.entries(failed(forecast) ? {} : forecast.samples)) {
      const realised = realisedValue(variable, made);
      if (typeof realised !== 'number') continue;
      const [lower, median, upper] = quantiles(sample.slice(), INTERVAL.levels);
      const dates = { date: formatDate(made + 12), forecast_date: formatDate(made) };
      rows.push({ ...dates, variable, realised, percentile: percentileOf(realised, sample), lower, median, upper });
      // Forecasts whose years overlap are not independent, so the test takes one a year.
      if ((made - monthOf(from)) % 12 !== 0) continue;
      tallies[variable] ??= { forecasts: 0, inside: 0 };
      tallies[variable].forecasts++;
      if (lower <= realised && realised <= upper) tallies[variable].inside++;
    }
  }
  const coverage = Object.entries(tallies).map(
    ([variable, tally]): RowOf<'coverage'> => ({
      variable,
      interval: INTERVAL.coverage,
      ...tally,
      p_value: coverageTest(tally.inside, tally.forecasts, INTERVAL.coverage),
    }),
  );
  return { rows, coverage };
}
