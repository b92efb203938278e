import { InputError, listed } from '../../../errors.js';
import { dependentVariables } from '../../../numerics/matrix.js';
import { variableOf } from '../../../schemas/equations.js';
import { mapValues, recordOf } from '../../../schemas/records.js';
import { rounded } from '../../wording.js';
import { checkCorrelations, checkRows, correlationTerms, DECIMAL } from '../given.js';
import { startTerms } from '../lags.js';
import { MODEL, type Parameter } from '../parameters.js';
import { statisticTerms } from '../regressions.js';
import { equationsOf, longestLag, namesOf, persistenceOf, type Structure, termsOf } from './system.js';
import { GARCH_WEIGHTS, readRisk, readSystem } from './table.js';

export function checkGiven(structure: Structure, given: Parameter[]): void {
  const [macro, returns] = [structure.macro.map(variableOf), structure.returns.map(variableOf)];
  const risk = [...GARCH_WEIGHTS, 'extra_sd', 'start.sd', ...returns.map((other) => `start.covariance.${other}`)];
  const equations = equationsOf(structure);
  const terms = {
    ...recordOf(namesOf(structure), (name, i) => [
      ...termsOf(equations[i]),
      'sd',
      ...(macro.includes(name) ? correlationTerms(macro) : [...correlationTerms(returns), ...risk]),
      ...startTerms(longestLag(structure)),
      ...['steady_state', 'log_growth', ...statisticTerms(termsOf(equations[i]))],
    ]),
    ...mapValues(structure.accounts, () => ['log_growth']),
    [MODEL]: ['steps_per_year', 'dcc.alpha', 'dcc.beta', 'largest_root', 'log_likelihood', 'observations'],
  };
  checkRows(given, terms, ({ factor, term, value }) => {
    if (['sd', 'start.sd'].includes(term) && returns.includes(factor) && value <= 0) return 'positive';
    if (['sd', 'extra_sd', 'arch', 'garch', 'dcc.alpha', 'dcc.beta'].includes(term) && value < 0) return 'zero or more';
    const isRate = equations.some(({ rate }) => rate === factor) && /^(sd|start|start\.lag\d+)$/.test(term);
    return isRate && Math.abs(value) > 1 ? DECIMAL : undefined;
  });

  const system = readSystem(structure, given);
  checkCorrelations(macro, system.macro.correlations);
  checkCorrelations(returns, system.dcc.target);
  checkPersistence('dcc.alpha + dcc.beta', system.dcc.alpha + system.dcc.beta);
  for (const [i, weights] of system.garch.entries()) {
    checkPersistence(`arch + asymmetry / 2 + garch of ${returns[i]}`, persistenceOf(weights));
    if (weights.arch + weights.asymmetry >= 0) continue;
    throw new InputError(
      `In market.parameters, arch + asymmetry of ${returns[i]} is negative, so a fall could make its variance ` +
        'negative. Raise the asymmetry.',
    );
  }
  const culprits = dependentVariables(readRisk(structure, system, given).q).map((i) => returns[i]);
  if (culprits.length === 0) return;
  throw new InputError(
    `The start.covariance of ${listed(culprits)} in market.parameters is not positive definite. ` +
      'Correct those rows, or remove them all to start at the long-run correlations.',
  );
}

function checkPersistence(sum: string, value: number): void {
  if (value < 1) return;
  throw new InputError(`In market.parameters, ${sum} is ${rounded(value)}, which has no long run. Bring it below 1.`);
}
