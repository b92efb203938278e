import { firstRegimeShare, logMean, type Regime } from './economy.js';

/** A regime without risk would give every return a density of zero or infinity. */
const LEAST_VOLATILITY = 1e-6;

/**
 * The filter of Hamilton (1989), from the long-run chances of the regimes. It gives each log excess return's log
 * density given those before it, and the chance that the step after the last is in the first regime.
 */
export function filterRegimes(regimes: Regime[], returns: Float64Array) {
  const [mean0, mean1] = regimes.map(logMean);
  const [deviation0, deviation1] = regimes.map(({ volatility }) => Math.max(volatility, LEAST_VOLATILITY));
  const [scale0, scale1] = [deviation0, deviation1].map((deviation) => -Math.log(deviation * Math.sqrt(2 * Math.PI)));
  const [stay, enter] = [regimes[0].stay, 1 - regimes[1].stay];

  const logDensities = new Float64Array(returns.length);
  let chance = firstRegimeShare(regimes);
  for (let t = 0; t < returns.length; t++) {
    const z0 = (returns[t] - mean0) / deviation0;
    const z1 = (returns[t] - mean1) / deviation1;
    const log0 = chance > 0 ? scale0 - (z0 * z0) / 2 : -Infinity;
    const log1 = chance < 1 ? scale1 - (z1 * z1) / 2 : -Infinity;
    // Densities relative to the larger one, so that an outlier cannot take both to zero.
    const smaller = Math.exp(-Math.abs(log0 - log1));
    const first = chance * (log0 < log1 ? smaller : 1);
    const total = first + (1 - chance) * (log0 < log1 ? 1 : smaller);
    logDensities[t] = Math.max(log0, log1) + Math.log(total);
    chance = enter + ((stay - enter) * first) / total;
  }
  return { logDensities, firstRegime: chance };
}
