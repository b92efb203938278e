import { SolverError, withLinearProgram } from '../../numerics/lp.js';
import { sum } from '../../schemas/records.js';

/** A state price below this is too near zero to rule arbitrage out. */
const LEAST_PRICE = 1e-6;

/**
 * Whether some portfolio gains for certain, given [asset][child] gross returns. Klaassen's (2002) two programmes, for
 * a free gain now and a free chance of one later, both fail exactly when positive state prices value every asset at 1.
 */
export async function hasArbitrage(returns: readonly (readonly number[])[]): Promise<boolean> {
  // Each price is the least one, which is maximised, plus an excess of its own.
  const excesses = returns[0].map(() => ({ lower: 0, upper: Number.POSITIVE_INFINITY }));
  const least = { cost: -1, lower: 0, upper: 1 };
  try {
    return await withLinearProgram([...excesses, least], (lp) => {
      lp.addRows(returns.map((gross) => ({ lower: 1, upper: 1, coefficients: [...gross, sum(gross)] })));
      const solution = lp.solve();
      return solution === 'infeasible' || -solution.objective <= LEAST_PRICE;
    });
  } catch (error) {
    // State prices that the solver cannot find are on the edge of not existing.
    if (error instanceof SolverError) return true;
    throw error;
  }
}
