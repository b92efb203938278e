import { ECONOMY_STATE } from '../../../schemas/factors.js';
import { correlationRows, MODEL, type Parameter, readerOf, row } from '../parameters.js';
import type { Economy, Rates, Regime, Start, Structure } from './economy.js';

export const REGIMES = ['regime1', 'regime2'];
export const REGIME_TERMS = ['drift', 'volatility', 'stay'] as const;

export function readEconomy({ prices, equity }: Structure, parameters: Parameter[]): Economy {
  const { optional, required, correlations } = readerOf(parameters);
  return {
    stepsPerYear: optional(MODEL, 'steps_per_year') ?? 12,
    rates: {
      speeds: ECONOMY_STATE.map((name) => required(name, 'speed')),
      volatilities: ECONOMY_STATE.map((name) => required(name, 'volatility')),
      correlations: correlations(ECONOMY_STATE),
      realMean: required('real_target', 'mean'),
      inflationMean: required('inflation', 'mean'),
      riskPremium: optional('real_rate', 'risk_premium') ?? 0,
      priceNoise: optional(prices, 'volatility') ?? 0,
    },
    regimes: REGIMES.map((regime) => {
      const [drift, volatility, stay] = REGIME_TERMS.map((term) => required(equity, `${regime}.${term}`));
      return { drift, volatility, stay };
    }),
  };
}

export function readStart({ equity }: Structure, parameters: Parameter[]): Start {
  const start = (factor: string, term: string) => readerOf(parameters).required(factor, term, ', or add a history');
  return { state: ECONOMY_STATE.map((name) => start(name, 'start')), firstRegime: start(equity, 'start.regime1') };
}

export const rateRows = ({ prices }: Structure, rates: Rates): Parameter[] => [
  ...ECONOMY_STATE.flatMap((name, i) => [
    row(name, 'speed', rates.speeds[i]),
    row(name, 'volatility', rates.volatilities[i]),
    ...correlationRows(ECONOMY_STATE, rates.correlations, i),
  ]),
  row('real_target', 'mean', rates.realMean),
  row('real_rate', 'risk_premium', rates.riskPremium),
  row('inflation', 'mean', rates.inflationMean),
  row(prices, 'volatility', rates.priceNoise),
];

export const regimeRows = ({ equity }: Structure, regimes: Regime[]): Parameter[] =>
  regimes.flatMap((regime, i) => REGIME_TERMS.map((term) => row(equity, `${REGIMES[i]}.${term}`, regime[term])));

/** The table that `readEconomy` and `readStart` read back. */
export const writeEconomy = (structure: Structure, economy: Economy, start: Start): Parameter[] => [
  ...rateRows(structure, economy.rates),
  ...regimeRows(structure, economy.regimes),
  ...ECONOMY_STATE.map((name, i) => row(name, 'start', start.state[i])),
  row(structure.equity, 'start.regime1', start.firstRegime),
  row(MODEL, 'steps_per_year', economy.stepsPerYear),
];
