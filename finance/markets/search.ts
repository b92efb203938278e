import { InputError } from '../../errors.js';
import { clamp, type Interval } from '../../numerics/interval.js';
import type { Vector } from '../../numerics/matrix.js';
import { likelihoodOf, STEP, slopesOf } from '../../numerics/minimize/differences.js';
import { maximizeLikelihood, robustErrors } from '../../numerics/minimize/likelihood.js';
import { sum } from '../../schemas/records.js';
import { rounded } from '../wording.js';
import { type Calibration, type Parameter, row } from './parameters.js';

/** A change of variable that makes a parameter's standard error of order one or less. */
interface Scale {
  to(value: number): number;
  from(coordinate: number): number;
}

export const LOG: Scale = { to: Math.log, from: Math.exp };
export const LOGIT: Scale = { to: (p) => Math.log(p / (1 - p)), from: (x) => 1 / (1 + Math.exp(-x)) };
export const FISHER: Scale = { to: Math.atanh, from: Math.tanh };
export const inUnitsOf = (unit: number): Scale => ({ to: (value) => value / unit, from: (x) => x * unit });

export interface Unknown extends Interval {
  /** For messages, such as "speed of real_rate". */
  name: string;
  scale: Scale;
  /** A normal prior on its scale, for what a few decades of data cannot settle. */
  prior?: { centre: number; deviation: number };
  /** What to say of a bound, where the unknown is not one that a user knows. */
  warnings?: { lower: string; upper: string };
}

/** An unknown that is of order one as it stands. */
export const unknownWithin = (name: string, lower: number, upper: number): Unknown => ({
  name,
  lower,
  upper,
  scale: inUnitsOf(1),
});

/** One part of a market to be fitted. Each vector holds values of the unknowns. */
interface Problem<Part> {
  subject: string;
  unknowns: Unknown[];
  starts: Vector[];
  build(values: Vector): Part;
  logDensities(part: Part): Float64Array;
  rows(part: Part): Parameter[];
}

export interface Fit<Part> extends Calibration {
  part: Part;
  logLikelihood: number;
}

/** Far enough out, differences lose the slope to rounding, and a search that ran away would seem to have arrived. */
const RUNAWAY = 1e6;

/** The best of the maxima reached from the starts, its rows with their standard errors, and a warning for each bound met. */
export function search<Part>(problem: Problem<Part>): Fit<Part> {
  const { unknowns } = problem;
  const bounds = unknowns.map(({ lower, upper, scale }) => ({ lower: scale.to(lower), upper: scale.to(upper) }));
  const partAt = (point: Vector) => problem.build(unknowns.map(({ scale }, i) => scale.from(point[i])));
  const logPrior = (point: Vector) =>
    -sum(
      unknowns.map(({ prior, scale }, i) =>
        prior ? ((point[i] - scale.to(prior.centre)) / prior.deviation) ** 2 / 2 : 0,
      ),
    );
  function penalised(point: Vector): Float64Array {
    const logDensities = problem.logDensities(partAt(point));
    const share = logPrior(point) / logDensities.length;
    for (let t = 0; t < logDensities.length; t++) logDensities[t] += share;
    return logDensities;
  }
  const [best] = problem.starts
    .map((start) => unknowns.map((unknown, i) => unknown.scale.to(clamp(start[i], unknown))))
    .map((start) => maximizeLikelihood(likelihoodOf(penalised, bounds, STEP.search), start))
    .filter(({ converged, point }) => converged && point.every((coordinate) => Math.abs(coordinate) < RUNAWAY))
    .sort((one, other) => other.value - one.value);
  if (!best) {
    throw new InputError(
      `The fit of ${problem.subject} did not converge. Check the history for breaks and errors, move history.from, ` +
        'or give market.parameters.',
    );
  }

  const part = partAt(best.point);
  const likelihood = likelihoodOf(penalised, bounds, STEP.errors);
  // Each prior counts as one more observation. Otherwise an estimate that rests on its prior would look precise.
  const priorScores = unknowns.map(({ prior }, i) =>
    unknowns.map((_, j) => (prior && i === j ? 1 / prior.deviation : 0)),
  );
  const scores = (point: Vector) => [...likelihood.scores(point), ...priorScores];
  const errorOf = robustErrors({ ...likelihood, scores }, best.point);
  const valuesAt = (point: Vector) => Float64Array.from(problem.rows(partAt(point)), ({ value }) => value);
  const slopes = slopesOf(valuesAt, best.point, STEP.search);
  const parameters = problem
    .rows(part)
    .map(({ factor, term, value }, k) => row(factor, term, value, errorOf(slopes.map((slope) => slope[k]))));
  const warnings = unknowns.flatMap((unknown, i) =>
    (['lower', 'upper'] as const)
      .filter((side) => best.point[i] === bounds[i][side])
      .map(
        (side) =>
          unknown.warnings?.[side] ??
          `The ${unknown.name} ended on its ${side} bound, ${rounded(unknown[side])}: the history alone would take it ` +
            'further. Try another history.from, or give market.parameters.',
      ),
  );
  return { part, parameters, warnings, logLikelihood: best.value - logPrior(best.point) };
}
