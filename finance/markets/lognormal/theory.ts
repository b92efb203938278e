import { InputError } from '../../../errors.js';
import { dot, multiply, solveCholesky, submatrix, type Vector } from '../../../numerics/matrix.js';
import { normalProbability } from '../../../numerics/normal.js';
import { recordOf, sum } from '../../../schemas/records.js';
import type { MarketModel } from '../index.js';
import { ROUNDING, readMarket, shockLoadings } from './table.js';

/** A fund with power utility of its funding ratio after `years`, or of that ratio's excess over a floor. */
interface Investor {
  riskAversion: number;
  floor?: number;
  years: number;
  fundingRatio: number;
}

/** What Martellini's theorems need of a market. Without a liability, the fund is measured against cash. */
function constantsOf({ structure, parameters }: MarketModel) {
  if (structure.model !== 'lognormal') {
    throw new InputError(`The two-fund theorems do not hold in ${structure.model}. Set market.model to lognormal.`);
  }
  const market = readMarket(structure, parameters);
  const { indices } = structure;
  const size = indices.length;
  const loadings = shockLoadings(market);
  const traded = submatrix(loadings, [...indices.keys()]);
  const exposure = loadings[size]?.slice(0, size) ?? indices.map(() => 0);
  const premia = market.drifts.map((drift) => drift - market.rate);

  const performance = solveCholesky(traded, premia.slice(0, size));
  const pricesOfRisk = indices.map((_, j) => sum(traded.map((row, i) => row[j] * performance[i])));
  return {
    indices,
    /** wM and wH */
    performance,
    hedge: solveCholesky(traded, multiply(traded, exposure)),
    /** kappa */
    netPricesOfRisk: pricesOfRisk.map((price, j) => price - exposure[j]),
    /** se */
    unhedgeable: loadings[size]?.[size] ?? 0,
    /** se thetaL: how much faster the liability grows than its best hedge. */
    excessDrift: (premia[size] ?? 0) - dot(exposure, pricesOfRisk),
  };
}

/** The performance-seeking and the liability-hedging portfolio. Neither sums to 1: what is left over is cash. */
export function twoFunds(model: MarketModel): { performance: Record<string, number>; hedge: Record<string, number> } {
  const { indices, performance, hedge } = constantsOf(model);
  return { performance: recordOf(indices, (_, i) => performance[i]), hedge: recordOf(indices, (_, i) => hedge[i]) };
}

/**
 * Theorem 1 or, with a floor, Theorem 2, both corrected. Either way the cushion above the floor ends lognormal.
 * No rule keeps a floor in an incomplete market, so there only the market's figures and its completion's are given.
 */
export function theoryOf(model: MarketModel, investor: Investor): Record<string, number> {
  const { riskAversion, floor = 0, years, fundingRatio } = investor;
  const cushion = fundingRatio - floor;
  if (!(cushion > 0)) {
    throw new InputError(
      `The starting funding ratio of ${fundingRatio} is not above the floor of ${floor}. Lower the floor, or add capital.`,
    );
  }
  const { indices, performance, hedge, netPricesOfRisk, unhedgeable, excessDrift } = constantsOf(model);
  const byIndex = (name: string, values: Vector) =>
    Object.fromEntries(indices.map((index, i) => [`${name}.${index}`, values[i]]));
  const squaredSharpe = dot(netPricesOfRisk, netPricesOfRisk);
  const isComplete = unhedgeable === 0 && Math.abs(excessDrift) < ROUNDING;

  // The yearly growth of the cushion's certainty equivalent; g is its whole growth to the power 1 - riskAversion.
  const completeGrowth = squaredSharpe / (2 * riskAversion);
  const growth = completeGrowth - excessDrift + (1 - riskAversion / 2) * unhedgeable ** 2;
  const utilityFactor = (rate: number) => Math.exp((1 - riskAversion) * rate * years);
  const equivalent = (rate: number) => floor + cushion * Math.exp(rate * years);
  const utilityOf = (amount: number) =>
    riskAversion === 1 ? Math.log(amount) : amount ** (1 - riskAversion) / (1 - riskAversion);

  const inAnyMarket = {
    complete_market: Number(isComplete),
    unhedgeable_volatility: unhedgeable,
    liability_excess_drift: excessDrift,
    net_sharpe_ratio: Math.sqrt(squaredSharpe),
    ...byIndex('performance_fund', performance),
    ...byIndex('hedge_fund', hedge),
    complete_utility_factor: utilityFactor(completeGrowth),
    complete_certainty_equivalent: equivalent(completeGrowth),
  };
  if (floor !== 0 && !isComplete) return inAnyMarket;

  const share = cushion / fundingRatio / riskAversion;
  const weights = performance.map((weight, i) => share * weight + (1 - share) * hedge[i]);
  const drift = squaredSharpe / riskAversion + unhedgeable ** 2 - excessDrift;
  const variance = squaredSharpe / riskAversion ** 2 + unhedgeable ** 2;
  const meanCushion = cushion * Math.exp(drift * years);
  const medianCushion = cushion * Math.exp((drift - variance / 2) * years);
  return {
    ...byIndex('weight', weights),
    cash_weight: 1 - sum(weights),
    performance_share: share,
    multiplier: sum(performance) / riskAversion,
    drift,
    volatility: Math.sqrt(variance),
    payoff_floor: floor,
    payoff_scale: medianCushion,
    ...byIndex(
      'payoff_loading',
      netPricesOfRisk.map((price) => price / riskAversion),
    ),
    mean: floor + meanCushion,
    median: floor + medianCushion,
    sd: meanCushion * Math.sqrt(Math.expm1(variance * years)),
    deficit_probability: chanceBelow(1 - floor, medianCushion, Math.sqrt(variance * years)),
    utility: utilityOf(cushion * Math.exp(growth * years)),
    utility_factor: utilityFactor(growth),
    certainty_equivalent: equivalent(growth),
    completion_gain: equivalent(completeGrowth) / equivalent(growth),
    ...inAnyMarket,
  };
}

/** For a lognormal amount, whose logarithm has this deviation. */
const chanceBelow = (level: number, median: number, deviation: number) =>
  level > 0 && deviation > 0 ? normalProbability(Math.log(level / median) / deviation) : Number(median < level);
