/**
 * The outcomes of a fund of funds: in each scenario, the weighted sum of its funds' outcomes.
 * `outcomes` is [fund][scenario] and `weights` is [fund]. A fund with no weight is not read.
 */
export function blend(outcomes: readonly Float64Array[], weights: readonly number[]): Float64Array {
  if (outcomes.length === 0 || outcomes.length !== weights.length) {
    throw new RangeError(`Cannot blend ${outcomes.length} funds with ${weights.length} weights.`);
  }
  const blended = new Float64Array(outcomes[0].length);
  if (outcomes.some((fund) => fund.length !== blended.length)) {
    throw new RangeError('Cannot blend funds with different numbers of scenarios.');
  }
  weights.forEach((weight, fund) => {
    if (weight !== 0) addShare(blended, outcomes[fund], weight);
  });
  return blended;
}

function addShare(blended: Float64Array, fund: Float64Array, weight: number): void {
  for (let i = 0; i < blended.length; i++) blended[i] += weight * fund[i];
}
