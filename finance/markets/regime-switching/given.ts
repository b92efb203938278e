import { InputError } from '../../../errors.js';
import { ECONOMY_STATE } from '../../../schemas/factors.js';
import { checkCorrelations, checkRows, correlationTerms, DECIMAL } from '../given.js';
import { MODEL, type Parameter } from '../parameters.js';
import type { Structure } from './economy.js';
import { REGIME_TERMS, REGIMES, readEconomy } from './table.js';

export function checkGiven(structure: Structure, given: Parameter[]): void {
  const process = ['speed', 'volatility', 'start', ...correlationTerms(ECONOMY_STATE)];
  const regimeTerms = REGIMES.flatMap((regime) => REGIME_TERMS.map((term) => `${regime}.${term}`));
  const terms = {
    real_rate: [...process, 'risk_premium'],
    real_target: [...process, 'mean'],
    inflation: [...process, 'mean'],
    [structure.prices]: ['volatility'],
    [structure.equity]: [...regimeTerms, 'start.regime1', 'log_likelihood'],
    [MODEL]: ['steps_per_year', 'log_likelihood', 'observations'],
  };
  checkRows(given, terms, unmetExpectation);

  const { rates, regimes } = readEconomy(structure, given);
  checkCorrelations(ECONOMY_STATE, rates.correlations);
  if (regimes.every(({ stay }) => stay === 1)) {
    throw new InputError(
      `The transition matrix in market.parameters never leaves either regime, so ${structure.equity} has no long run. ` +
        'Make regime1.stay or regime2.stay less than 1.',
    );
  }
}

function unmetExpectation({ term, value }: Parameter): string | undefined {
  const isChance = value >= 0 && value <= 1;
  if (term.endsWith('.stay')) return isChance ? undefined : 'a probability, from 0 to 1, as a transition matrix needs';
  if (term === 'start.regime1') return isChance ? undefined : 'a probability, from 0 to 1';
  if (term === 'speed') return value > 0 && value <= 100 ? undefined : 'above 0 and at most 100 a year';
  if (term.endsWith('volatility') && value < 0) return 'zero or more';
  return Math.abs(value) > 1 && /(volatility|drift|mean|start|risk_premium)$/.test(term) ? DECIMAL : undefined;
}
