/** The liability value at one time, and the discount factor from then to the end of the step. */
interface Before {
  liability: number;
  discount: number;
}

/**
 * The gross return of the portfolio that pays the claims and is always worth the liability. With nothing left to
 * match, it earns the discount rate. liabilities/claims.ts does the same for a block of scenarios.
 */
export const matchingReturn = (before: Before, after: { liability: number; claim: number }): number =>
  before.liability === 0 ? 1 / before.discount : (after.liability + after.claim) / before.liability;
