/**
 * The outcomes of a fund of funds: in each scenario, the weighted sum of its funds' outcomes, which overwrite `blended`.
 * `outcomes` is [fund][scenario] and `weights` is [fund]. A fund with no weight is not read.
 */
export function blend(
  outcomes: readonly Float64Array[],
  weights: readonly number[],
  blended = new Float64Array(outcomes[0]?.length),
): Float64Array {
  if (outcomes.length === 0 || outcomes.length !== weights.length) {
    throw new RangeError(`Cannot blend ${outcomes.length} funds with ${weights.length} weights.`);
  }
  if (outcomes.some((fund) => fund.length !== blended.length)) {
    throw new RangeError('Cannot blend funds with different numbers of scenarios.');
  }
  const funds = outcomes.filter((_, fund) => weights[fund] !== 0);
  const shares = weights.filter((weight) => weight !== 0);
  blended.fill(0);
  while (funds.length >= 4) addFour(blended, funds.splice(0, 4), shares.splice(0, 4));
  for (const [i, fund] of funds.entries()) addOne(blended, fund, shares[i]);
  return blended;
}

function addOne(blended: Float64Array, fund: Float64Array, weight: number): void {
  for (let i = 0; i < blended.length; i++) blended[i] += weight * fund[i];
}

/** The same sums in the same order, in a quarter of the passes through memory. */
function addFour(blended: Float64Array, [w, x, y, z]: Float64Array[], [a, b, c, d]: number[]): void {
  for (let i = 0; i < blended.length; i++) blended[i] = blended[i] + a * w[i] + b * x[i] + c * y[i] + d * z[i];
}
