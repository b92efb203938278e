import { likelihoodRatioPValue, waldPValue } from '../../../numerics/minimize/likelihood.js';
import { FIELD, isVarianceTerm, TERMS, type Term } from './coefficients.js';
import { type Fit, fit } from './fit.js';
import { isAnchor, isFree, without } from './restrictions.js';
import type { Sample } from './sample.js';
import { courseOfRates } from './stability.js';

interface Candidate {
  factor: number;
  term: Term;
  pValue: number;
}

/** Drops the least significant coefficient and refits, until each one left is significant or cannot be spared. */
export function prune(sample: Sample, full: Fit, significance: number): Fit {
  const tried: Candidate[] = [];
  const isNew = ({ factor, term }: Candidate) => !tried.some((old) => old.factor === factor && old.term === term);
  let current = full;
  for (;;) {
    const weakest = weakestFirst(current).find(isNew);
    if (!weakest || weakest.pValue <= significance) return current;
    tried.push(weakest);
    const smaller = fit(sample, without(current.restrictions, weakest.factor, weakest.term), current.coefficients);

    const course = courseOfRates(smaller.coefficients);
    const unmoorsRates = course !== 'stationary' && course !== courseOfRates(current.coefficients);
    // arch, garch and omega trade off along a ridge, where a standard error can be wide although the series plainly
    // has GARCH effects. So the likelihood must agree that they can go.
    const loss = current.logLikelihood - smaller.logLikelihood;
    const isMissed =
      isVarianceTerm(weakest.term) &&
      likelihoodRatioPValue(loss, freeTerms(current) - freeTerms(smaller)) <= significance;
    if (!unmoorsRates && !isMissed) current = smaller;
  }
}

const freeTerms = ({ restrictions }: Fit) => restrictions.flatMap(Object.values).filter(isFree).length;

function weakestFirst({ restrictions, coefficients, stdErrors }: Fit): Candidate[] {
  const candidates = restrictions.flatMap((ranges, factor) =>
    TERMS.filter((term) => isFree(ranges[term]) && !isAnchor(factor, term)).map((term) => ({
      factor,
      term,
      pValue: waldPValue(coefficients[FIELD[term]][factor], stdErrors[FIELD[term]][factor]),
    })),
  );
  return candidates.sort((a, b) => b.pValue - a.pValue);
}
