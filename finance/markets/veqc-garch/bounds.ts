import { listed } from '../../../errors.js';
import { dependentVariables } from '../../../numerics/matrix.js';
import { factorNames } from '../../../schemas/factors.js';
import { rounded } from '../../wording.js';
import { FIELD, isVarianceTerm, persistence, TERMS } from './coefficients.js';
import { OMEGA_FLOOR, rootMeanSquare } from './coordinates.js';
import type { Fit } from './fit.js';
import { isAnchor, isFree } from './restrictions.js';
import type { Sample } from './sample.js';
import type { Settings } from './settings.js';

/** A change of coordinates may leave a value a few bits off its bound. */
const isAt = (value: number, bound: number) => Math.abs(value - bound) <= 1e-12;

/** A sentence for each estimate that a bound decided, where the data would have gone further. */
export function boundWarnings(settings: Settings, sample: Sample, { restrictions, coefficients }: Fit): string[] {
  const factors = factorNames(settings);
  const warnings: string[] = [];
  for (const [i, ranges] of restrictions.entries()) {
    for (const term of TERMS.filter((candidate) => isFree(ranges[candidate]))) {
      const value = coefficients[FIELD[term]][i];
      // The upper bound of arch and garch is the limit on persistence, which is reported below.
      if (!isAt(value, ranges[term].lower) && (isVarianceTerm(term) || !isAt(value, ranges[term].upper))) continue;
      const reason =
        isAnchor(i, term) && !isAt(Math.abs(value), 1)
          ? `: the history shows a slower return than the ${settings.max_half_life} years of market.max_half_life`
          : '';
      warnings.push(`The ${term} of ${factors[i]} ended on its bound of ${rounded(value)}${reason}.`);
    }
    if ((isFree(ranges.arch) || isFree(ranges.garch)) && isAt(persistence(coefficients, i), settings.max_persistence)) {
      warnings.push(
        `arch^2 + garch^2 of ${factors[i]} ended on its bound of ${settings.max_persistence} ` +
          '(market.max_persistence). If an outlier is the cause, leave it out with market.exclude.',
      );
    }
  }

  const aboveFloor = coefficients.omega.map((row, i) =>
    row.with(i, row[i] - 2 * OMEGA_FLOOR * rootMeanSquare(sample.change[i]) ** 2),
  );
  const floored = dependentVariables(aboveFloor).map((i) => factors[i]);
  if (floored.length > 0) {
    warnings.push(
      `The fit leaves ${floored.length > 1 ? 'a combination of ' : ''}${listed(floored)} almost no steady variance ` +
        '(omega is on its lower bound), so a long calm spell may be simulated as too calm.',
    );
  }
  return warnings;
}
