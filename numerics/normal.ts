/** The standard normal distribution, with no imports, so that simulation workers load it for nothing. */
export function normalProbability(x: number): number {
  const density = Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
  if (Math.abs(x) < 3) {
    let series = 0;
    for (let k = 1, term = x; series + term !== series; k += 2, term *= (x * x) / k) series += term;
    return 0.5 + density * series;
  }
  // Laplace's continued fraction keeps a tail's relative accuracy, which the series would lose to cancellation.
  let fraction = Math.abs(x);
  for (let k = 60; k > 0; k--) fraction = Math.abs(x) + k / fraction;
  return x < 0 ? density / fraction : 1 - density / fraction;
}

/** By bisection, so for setting up and not for each draw. Infinite at 0 and 1. */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (!(probability > 0)) return probability === 0 ? -Infinity : NaN;
  let upper = 0;
  for (let step = 20; step > 1e-16; step /= 2) if (normalProbability(upper - step) >= probability) upper -= step;
  return upper;
}
