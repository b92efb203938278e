import { pValue } from '../../../numerics/minimize/likelihood.js';
import { FIELD, TERMS } from './coefficients.js';
import { type Fit, fit } from './fit.js';
import { isAnchor, isFree, without } from './restrictions.js';
import type { Sample } from './sample.js';
import { ratesRevert } from './stability.js';

/** Drops the least significant coefficient and refits, until all are significant or needed to keep the rates stationary. */
export function prune(sample: Sample, current: Fit, significance: number): Fit {
  const { restrictions, coefficients, stdErrors } = current;
  const candidates = restrictions
    .flatMap((ranges, factor) =>
      TERMS.filter((term) => isFree(ranges[term]) && !isAnchor(factor, term)).map((term) => ({
        factor,
        term,
        p: pValue(coefficients[FIELD[term]][factor], stdErrors[FIELD[term]][factor]),
      })),
    )
    .filter(({ p }) => p > significance)
    .sort((a, b) => b.p - a.p);

  for (const { factor, term } of candidates) {
    const smaller = fit(sample, without(restrictions, factor, term), coefficients);
    if (ratesRevert(smaller.coefficients) || !ratesRevert(coefficients)) return prune(sample, smaller, significance);
  }
  return current;
}
