import { cvar } from './cvar.js';

export interface JudgedSample {
  outcomes: Float64Array;
  confidence: number;
}

export const cvarOf = ({ outcomes, confidence }: JudgedSample): number => cvar(confidence).assess(outcomes).value;

/**
 * The standard error of the change in CVaR from one sample to another. Scenario i of each has the same draws if the
 * seed is the same, so the errors largely cancel; pairing them by position costs nothing if it is not.
 */
export function errorOfChange(before: JudgedSample, after: JudgedSample): number {
  const [old, now] = [before, after].map(({ outcomes, confidence }) => {
    const { influence } = cvar(confidence).assess(outcomes);
    return outcomes.map((outcome) => influence(outcome) / outcomes.length);
  });
  let variance = 0;
  for (let i = 0; i < Math.max(old.length, now.length); i++) variance += ((now[i] ?? 0) - (old[i] ?? 0)) ** 2;
  return Math.sqrt(variance);
}
