import { InputError } from '../../../errors.js';
import { eigenvalueModuli } from '../../../numerics/long-run.js';
import { rounded } from '../../wording.js';
import { BOND_YIELD, type Coefficients, isRate, persistence, SHORT_RATE } from './coefficients.js';
import type { VeqcSystem } from './system.js';

/** A repeated root is computed to only half the digits, so a root this near to 1 counts as 1. */
const NEAR_UNIT = 1e-6;

/**
 * The largest modulus among the eigenvalues of the map that advances the two rates' gaps from their medians and their
 * last changes. The indices do not feed back into the rates, so the system's only other roots are their `ar`.
 */
export function slowestRoot({ ar, adjustLevel, adjustSpread }: Coefficients): number {
  const rates = [SHORT_RATE, BOND_YIELD];
  const nextChange = rates.map((i) => [-adjustSpread[i], adjustLevel[i] + adjustSpread[i], 0, 0].with(2 + i, ar[i]));
  const nextGap = nextChange.map((row, i) => row.with(i, row[i] + 1));
  return eigenvalueModuli([...nextGap, ...nextChange])[0];
}

export function courseOfRates(coefficients: Coefficients): 'stationary' | 'unit root' | 'explosive' {
  const root = slowestRoot(coefficients);
  if (Math.abs(root - 1) <= NEAR_UNIT) return 'unit root';
  return root < 1 ? 'stationary' : 'explosive';
}

/** Throws, ending with `remedy`, if the system is explosive. Returns a warning if its rates return slowly or never. */
export function checkStability(system: VeqcSystem, maxHalfLife: number, remedy: string): string[] {
  const explosive = (cause: string) => new InputError(`The market model is explosive: ${cause}. ${remedy}`);
  for (const [i, factor] of system.factors.entries()) {
    if (!isRate(i) && Math.abs(system.ar[i]) >= 1) {
      throw explosive(`the ar of ${factor} is ${rounded(system.ar[i])}, not between -1 and 1`);
    }
    if (persistence(system, i) >= 1) {
      throw explosive(`arch^2 + garch^2 of ${factor} is ${rounded(persistence(system, i))}, not below 1`);
    }
  }
  const rates = `${system.factors[SHORT_RATE]} and ${system.factors[BOND_YIELD]}`;
  const root = slowestRoot(system);
  const course = courseOfRates(system);
  if (course === 'explosive') {
    throw explosive(`the ar and adjust terms of ${rates} give an eigenvalue of modulus ${root.toFixed(6)}, above 1`);
  }
  if (course === 'unit root') {
    return [`The adjust terms of ${rates} leave a unit root, so the rates do not return to their medians.`];
  }
  const halfLife = rounded(-Math.LN2 / Math.log(root) / system.stepsPerYear);
  if (halfLife <= rounded(maxHalfLife)) return [];
  return [`${rates} return to their medians with a half-life of ${halfLife} years, beyond market.max_half_life.`];
}
