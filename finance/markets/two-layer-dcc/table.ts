import { squareMatrix } from '../../../numerics/matrix.js';
import { variableOf } from '../../../schemas/equations.js';
import { correlationRows, MODEL, type Parameter, readerOf, row } from '../parameters.js';
import { equationsOf, type Risk, type Structure, type System, termsOf } from './system.js';

export const GARCH_WEIGHTS = ['arch', 'asymmetry', 'garch'] as const;

/** A weight that has no row is zero, which leaves the variance or the correlations constant. */
export function readSystem(structure: Structure, parameters: Parameter[]): System {
  const { optional, required, correlations } = readerOf(parameters);
  const [macro, returns] = [structure.macro.map(variableOf), structure.returns.map(variableOf)];
  const weight = (factor: string, term: string) => optional(factor, term) ?? 0;
  return {
    stepsPerYear: optional(MODEL, 'steps_per_year') ?? 12,
    coefficients: equationsOf(structure).map((one) => termsOf(one).map((term) => required(variableOf(one), term))),
    macro: { deviations: macro.map((name) => required(name, 'sd')), correlations: correlations(macro) },
    garch: returns.map((name) => {
      const [arch, asymmetry, garch] = GARCH_WEIGHTS.map((term) => weight(name, term));
      return { sd: required(name, 'sd'), arch, asymmetry, garch };
    }),
    dcc: { alpha: weight(MODEL, 'dcc.alpha'), beta: weight(MODEL, 'dcc.beta'), target: correlations(returns) },
    extra: returns.map((name) => weight(name, 'extra_sd')),
  };
}

/** What has no row is at its long-run value. */
export function readRisk(structure: Structure, { garch, dcc }: System, parameters: Parameter[]): Risk {
  const { optional, mirrored } = readerOf(parameters);
  const names = structure.returns.map(variableOf);
  return {
    deviations: names.map((name, i) => optional(name, 'start.sd') ?? garch[i].sd),
    q: squareMatrix(names.length, (i, j) => mirrored('start.covariance', names[i], names[j]) ?? dcc.target[i][j]),
  };
}

/** The rows that `readSystem` and `readRisk` read back. */
export function writeSystem(structure: Structure, system: System, risk: Risk): Parameter[] {
  const [macro, returns] = [structure.macro.map(variableOf), structure.returns.map(variableOf)];
  return [
    ...equationsOf(structure).flatMap((equation, i) =>
      termsOf(equation).map((term, k) => row(variableOf(equation), term, system.coefficients[i][k])),
    ),
    ...macro.map((name, i) => row(name, 'sd', system.macro.deviations[i])),
    ...macro.flatMap((_, i) => correlationRows(macro, system.macro.correlations, i)),
    ...returns.flatMap((name, i) => [
      ...(['sd', ...GARCH_WEIGHTS] as const).map((term) => row(name, term, system.garch[i][term])),
      ...(system.extra[i] > 0 ? [row(name, 'extra_sd', system.extra[i])] : []),
      row(name, 'start.sd', risk.deviations[i]),
    ]),
    ...returns.flatMap((_, i) => correlationRows(returns, system.dcc.target, i)),
    ...returns.flatMap((name, i) =>
      returns.slice(0, i + 1).map((other, j) => row(name, `start.covariance.${other}`, risk.q[i][j])),
    ),
    row(MODEL, 'dcc.alpha', system.dcc.alpha),
    row(MODEL, 'dcc.beta', system.dcc.beta),
    row(MODEL, 'steps_per_year', system.stepsPerYear),
  ];
}
