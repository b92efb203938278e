import { normalProbability } from './normal.js';

/** The chance that a chi-square variable exceeds `value`. Each two degrees of freedom add one term to a finite sum. */
export function chiSquareTail(value: number, degrees: number): number {
  const isOdd = degrees % 2 === 1;
  let tail = isOdd ? 2 * normalProbability(-Math.sqrt(value)) : 0;
  let term = Math.exp(-value / 2) * (isOdd ? Math.sqrt((2 * value) / Math.PI) : 1);
  for (let reached = isOdd ? 3 : 2; reached <= degrees; reached += 2) {
    tail += term;
    term *= value / reached;
  }
  return tail;
}
