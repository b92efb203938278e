import { dot, type Vector } from '../../../numerics/matrix.js';
import { changesOf, deviationOf, meanOf } from '../../../numerics/statistics.js';
import { FISHER, type Fit, LOG, search, type Unknown } from '../search.js';
import { keepErrors } from '../source.js';
import { bondYield } from './curve.js';
import type { Rates, Structure } from './economy.js';
import { USUAL_PRICE_NOISE } from './infer.js';
import { filterRates, type Observations } from './kalman.js';
import { rateRows } from './table.js';
import { withMeanYield } from './views.js';

const SPEED = { scale: LOG, lower: 0.03, upper: 6 };
const VOLATILITY = { scale: LOG, lower: 0.0005, upper: 0.2 };
const CORRELATION = { scale: FISHER, lower: -0.95, upper: 0.95, prior: { centre: 0, deviation: 0.25 } };

/**
 * The likelihood is the same when the two real speeds are swapped, so their ranges only touch. It is nearly flat in how
 * the short rate splits into a real rate and inflation, and in the slowest speed, on which long bonds' convexity turns.
 * The priors settle those; the speeds' are centred on the values in Martellini's scenario model.
 */
const unknownsOf = ({ prices }: Structure): Unknown[] => [
  { name: 'speed of real_rate', ...SPEED, lower: 0.2, prior: { centre: 1, deviation: 0.35 } },
  { name: 'speed of real_target', ...SPEED, upper: 0.2, prior: { centre: 0.1, deviation: 0.25 } },
  { name: 'speed of inflation', ...SPEED, prior: { centre: 0.4, deviation: 0.35 } },
  { name: 'volatility of real_rate', ...VOLATILITY, prior: { centre: 0.01, deviation: 0.35 } },
  { name: 'volatility of real_target', ...VOLATILITY },
  { name: 'volatility of inflation', ...VOLATILITY, prior: { centre: 0.0125, deviation: 0.25 } },
  { name: 'correlation of real_rate and real_target', ...CORRELATION },
  { name: 'correlation of real_rate and inflation', ...CORRELATION },
  { name: 'partial correlation of real_target and inflation', ...CORRELATION },
  { name: `volatility of ${prices}`, scale: LOG, lower: 0.0001, upper: 0.1 },
];

/** Penalised maximum likelihood by the Kalman filter, with the long run of each series at its sample mean. */
export function fitRates(structure: Structure, observations: Observations): Fit<Rates> {
  const { stepsPerYear, shortRate, priceGrowth } = observations;
  const [meanShort, meanYield] = [shortRate, observations.bondYield].map(meanOf);
  const meanGrowth = meanOf(priceGrowth) * stepsPerYear;
  const volatilityOf = (rate: Float64Array) => deviationOf(changesOf(rate)) * Math.sqrt(stepsPerYear);
  const startingVolatilities = [volatilityOf(shortRate), 2 * volatilityOf(observations.bondYield), 0.0125];

  function build(values: Vector): Rates {
    const [withTarget, withInflation, partial, priceNoise] = values.slice(6);
    // Any three such correlations, the last being partial, make a valid matrix.
    const third = withTarget * withInflation + partial * Math.sqrt((1 - withTarget ** 2) * (1 - withInflation ** 2));
    const inflationMean = meanGrowth + priceNoise ** 2 / 2;
    return {
      speeds: values.slice(0, 3),
      volatilities: values.slice(3, 6),
      correlations: [
        [1, withTarget, withInflation],
        [withTarget, 1, third],
        [withInflation, third, 1],
      ],
      realMean: meanShort - inflationMean,
      inflationMean,
      riskPremium: 0,
      priceNoise,
    };
  }

  const fit = search({
    subject: 'rates and inflation',
    unknowns: unknownsOf(structure),
    starts: [[0.5, 0.1, 0.4, ...startingVolatilities, 0, -0.3, 0, USUAL_PRICE_NOISE]],
    build,
    logDensities(rates) {
      // This is the yield under the risk premium that is set below, which moves only its constant.
      const { loadings } = bondYield(structure, rates);
      const constant = meanYield - dot(loadings, [rates.realMean, rates.realMean, rates.inflationMean]);
      return filterRates(rates, { constant, loadings }, observations).logDensities;
    },
    // The means are not estimated by the likelihood, whose standard errors would say nothing of them.
    rows: (rates) => rateRows(structure, rates).filter(({ term }) => term !== 'mean'),
  });
  const part = withMeanYield(structure, fit.part, meanYield);
  return { ...fit, part, parameters: keepErrors(rateRows(structure, part), fit.parameters) };
}
