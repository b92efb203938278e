import { InputError, listed, suggest } from '../../errors.js';
import { dependentVariables, type Matrix } from '../../numerics/matrix.js';
import { stepsPerYear } from '../../schemas/calendar.js';
import type { History } from './history.js';
import { findRow, MODEL, type Parameter } from './parameters.js';

/** What a row's value should be, if it is not that. It ends the sentence "Make it ...". */
type Expectation = (parameter: Parameter) => string | undefined;

export const DECIMAL = 'a decimal, such as 0.035 for 3.5%';

/** Refuses a user's row that is unknown, repeated or out of range. `terms` lists what each factor may have. */
export function checkRows(given: Parameter[], terms: Record<string, string[]>, expectation: Expectation): void {
  const factors = Object.keys(terms);
  for (const parameter of given) {
    const { factor, term, value } = parameter;
    if (!factors.includes(factor)) {
      throw new InputError(
        `market.parameters has rows for "${factor}", which is not a factor with parameters in this market. ` +
          suggest(factor, factors),
      );
    }
    if (!terms[factor].includes(term)) {
      throw new InputError(
        `market.parameters has the unknown term "${term}" for ${factor}. ${suggest(term, terms[factor])}`,
      );
    }
    if (given.filter((other) => other.factor === factor && other.term === term).length > 1) {
      throw new InputError(`market.parameters gives the ${term} of ${factor} more than once. Keep one row.`);
    }
    const expected = unmetInAnyModel(given, parameter) ?? expectation(parameter);
    if (expected) {
      throw new InputError(`market.parameters gives ${value} for the ${term} of ${factor}. Make it ${expected}.`);
    }
  }
}

const SYMMETRIC_ENTRY = /^(omega|start\.covariance|correlation)\.(.+)$/;

function unmetInAnyModel(given: Parameter[], { factor, term, value }: Parameter): string | undefined {
  if (!Number.isFinite(value)) return 'a finite number';
  if (term === 'steps_per_year' && value !== 12 && value !== 4) return '12 or 4';
  const [, matrix, other] = SYMMETRIC_ENTRY.exec(term) ?? [];
  if (matrix === 'correlation' && other === factor && value !== 1) return '1';
  if (matrix === 'correlation' && Math.abs(value) > 1) return 'a correlation, from -1 to 1';
  const mirror = matrix && findRow(given, other, `${matrix}.${factor}`);
  if (!mirror || mirror.value === value) return undefined;
  return `equal to the ${mirror.term} of ${mirror.factor}, or keep only one of the two`;
}

export const correlationTerms = (factors: string[]): string[] => factors.map((other) => `correlation.${other}`);

/** `slack` admits a matrix that is singular, or would be but for that much rounding. */
export function checkCorrelations(factors: string[], correlations: Matrix, slack = 0): void {
  const culprits = dependentVariables(correlations.map((row, i) => row.with(i, 1 + slack))).map((i) => factors[i]);
  if (culprits.length === 0) return;
  throw new InputError(
    `The correlation matrix in market.parameters is not positive definite: the correlations of ${listed(culprits)} ` +
      'contradict each other, or leave one of them no risk of its own. Move them towards zero.',
  );
}

/** The steps a year of a model whose coefficients hold for one length of step only. */
export function stepsOf(given: Parameter[], history: History | undefined): number {
  const historySteps = history && stepsPerYear(history.frequency);
  const steps = findRow(given, MODEL, 'steps_per_year')?.value ?? historySteps ?? 12;
  if (!history || steps === historySteps) return steps;
  throw new InputError(
    `market.parameters is for ${steps} steps a year, but the history has ${historySteps}. ` +
      `Set history.frequency to ${steps === 12 ? 'month' : 'quarter'}.`,
  );
}
