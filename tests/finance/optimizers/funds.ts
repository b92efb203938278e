import type { Fund } from '../../../finance/optimizers/fund-of-funds.js';
import { withLinearProgram } from '../../../numerics/lp.js';
import { type OptimizeSettings, optimize } from '../../../schemas/optimize.js';
import { normalDraws, sample } from '../risk/samples.js';

export function settingsOf(given: object = {}): OptimizeSettings {
  return optimize.parse({ method: 'fund-of-funds', confidence: 0.93, ...given });
}

/** Skewed, correlated funds f0, f1, ..., from all bonds to all equity, with outcomes of about 100. */
export function makeFunds(count: number, scenarios: number, seed = 1): Fund[] {
  const normal = normalDraws(seed);
  const market = sample(scenarios, normal);
  return Array.from({ length: count }, (_, j) => {
    const equity = j / Math.max(count - 1, 1);
    const growth = (i: number) => Math.exp(0.3 * equity * (1 + market[i]) + 0.25 * normal());
    return {
      name: `f${j}`,
      outcomes: sample(scenarios, (i) => 150 * growth(i) - 50),
      allocation: { equity, bonds: 1 - equity },
    };
  });
}

/**
 * The oracle: the full programme of Rockafellar and Uryasev (2000), with a row for each scenario. Its variables are the
 * weights, a level v, and each scenario's shortfall below v. For expected shortfall v is held at the target.
 */
export async function solveFullProgramme(funds: readonly Fund[], settings: OptimizeSettings) {
  if (settings.risk === 'entropic') throw new Error('entropic risk has no linear programme');
  const count = funds[0].outcomes.length;
  const meanWeight = settings.risk === 'mean-cvar' ? settings.mean_weight : 0;
  const weights = funds.map(({ name, outcomes }) => {
    const [lower, upper] = settings.weight_bounds[name] ?? [0, 1];
    return { lower, upper, cost: (-meanWeight * outcomes.reduce((sum, x) => sum + x)) / count };
  });
  const [level, shortfallCost] =
    settings.risk === 'expected-shortfall'
      ? [{ lower: settings.target, upper: settings.target }, 1]
      : [{ lower: -Infinity, upper: Infinity, cost: meanWeight - 1 }, (1 - meanWeight) / (1 - settings.confidence)];
  const shortfalls = Array.from({ length: count }, () => ({ lower: 0, upper: Infinity, cost: shortfallCost / count }));

  const budget = { lower: 1, upper: 1, coefficients: funds.map(() => 1) };
  const allocationRows = Object.entries(settings.bounds).map(([asset, [lower, upper]]) => ({
    lower,
    upper,
    coefficients: funds.map((fund) => fund.allocation[asset]),
  }));
  const scenarioRows = shortfalls.map((_, i) => ({
    lower: 0,
    upper: Infinity,
    columns: [...funds.keys(), funds.length, funds.length + 1 + i],
    coefficients: [...funds.map((fund) => fund.outcomes[i]), -1, 1],
  }));
  const solution = await withLinearProgram([...weights, level, ...shortfalls], (lp) => {
    lp.addRows([budget, ...allocationRows, ...scenarioRows]);
    return lp.solve();
  });
  if (solution === 'infeasible') throw new Error('the full programme is infeasible');
  return { objective: solution.objective, weights: solution.values.slice(0, funds.length) };
}
