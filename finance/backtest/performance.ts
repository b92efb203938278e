import { sum } from '../../schemas/records.js';
import type { RowOf } from '../../schemas/tables.js';

export type Statement = Omit<RowOf<'backtest'>, 'drawdown'>;

/** Drawdown is the fall from its peak of a unit that earns the net returns, so paying claims is no loss. */
export function withDrawdowns(statements: readonly Statement[]): RowOf<'backtest'>[] {
  let [unit, peak] = [1, 1];
  return statements.map((statement) => {
    unit *= 1 + (statement.net_return ?? 0);
    peak = Math.max(peak, unit);
    return { ...statement, drawdown: 1 - unit / peak };
  });
}

/** One strategy's record over dates that are `yearsApart`. A measure that the record cannot give is left out. */
export function performanceOf(rows: readonly RowOf<'backtest'>[], yearsApart: number): Record<string, number> {
  const ratios = rows.flatMap((row) => row.funding_ratio ?? []);
  const returns = rows.flatMap((row) => row.net_return ?? []);
  const growth = returns.reduce((product, net) => product * Math.max(0, 1 + net), 1);
  const last = rows[rows.length - 1];
  return {
    final_wealth: last.wealth,
    ...(last.funding_ratio !== null && { final_funding_ratio: last.funding_ratio }),
    ...(ratios.length > 0 && { worst_funding_ratio: Math.min(...ratios) }),
    ...(returns.length > 0 && { yearly_return: growth ** (1 / (returns.length * yearsApart)) - 1 }),
    max_drawdown: Math.max(...rows.map((row) => row.drawdown)),
    ...(rows.length > 1 && {
      yearly_turnover: sum(rows.map((row) => row.turnover)) / ((rows.length - 1) * yearsApart),
    }),
    costs: sum(rows.map((row) => row.costs)),
  };
}
