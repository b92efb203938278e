import { worstPath } from '../../finance/multistage/scenarios.js';
import { probabilitiesOf, stagesOf, type Tree } from '../../finance/trees/tree.js';
import { formatDate, monthOf } from '../../schemas/calendar.js';
import { OPTIMAL } from '../../schemas/grid.js';
import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';

/** The wealth that the first date's tree foresaw at each of its stages, beside the path that the fund then took. */
export default function treeForecast(
  { from }: { from: string },
  { tree, policy, backtest }: { tree: Tree; policy: Parameters<typeof worstPath>[1]; backtest: RowOf<'backtest'>[] },
) {
  const [reached, worst] = [probabilitiesOf(tree), worstPath(tree, policy)];
  const foreseen = stagesOf(tree).flatMap(({ time, first, end }, stage) => {
    const wealth = [...policy.wealth.subarray(first, end)];
    const date = formatDate(monthOf(from) + Math.round(12 * time));
    return Object.entries({
      lowest: wealth.reduce((a, b) => Math.min(a, b)),
      mean: sum(wealth.map((value, i) => reached[first + i] * value)),
      highest: wealth.reduce((a, b) => Math.max(a, b)),
      worst_scenario: policy.wealth[worst[stage]],
    }).map(([measure, value]) => ({ date, measure, wealth: value }));
  });
  const realised = backtest
    .filter((row) => row.strategy === OPTIMAL)
    .map(({ date, wealth }) => ({ date, measure: 'realised', wealth }));
  const rows: RowOf<'backtest_forecast'>[] = [...foreseen, ...realised];
  return { rows };
}
