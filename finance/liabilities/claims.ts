import { blocksIn, newPaths, type Paths } from '../../numerics/paths.js';
import { constantRow, firstLane, LoadedPaths, newRow, rowAfter, storeBlock, withRows } from '../../numerics/rows.js';
import { type Chunk, requireFinite } from '../chunks.js';
import { Pensions, type PensionTerms } from './pensions.js';
import type { Schedule } from './schedule.js';

/** Claims at the end of each period, and the value of the remaining ones at times 0 to `periods`. */
export function claimsAlong(
  factors: Record<string, Paths>,
  { chunk, periods }: { chunk: Chunk; periods: number },
  schedule: Schedule,
  terms: PensionTerms,
): { claim: Paths; liability: Paths } {
  const { scenarios } = chunk;
  const [claim, liability] = [newPaths(scenarios, periods), newPaths(scenarios, periods + 1)];
  let finite = true;
  withRows(() => {
    const pensions = new Pensions(schedule, terms);
    const loaded = new LoadedPaths(factors);
    const [claims, values] = [newRow(periods), newRow(periods + 1)];
    for (let block = 0; block < blocksIn(scenarios); block++) {
      loaded.load(block);
      for (let time = 0; time <= periods; time++) {
        pensions.moveTo(time, loaded);
        if (time > 0) pensions.claim(rowAfter(claims, time - 1));
        pensions.value(rowAfter(values, time));
      }
      if (!storeBlock(claim, block, claims)) finite = false;
      if (!storeBlock(liability, block, values)) finite = false;
    }
  });
  if (!finite) {
    requireFinite(claim, 'the claim', chunk, 1);
    requireFinite(liability, 'the liability value', chunk, 0);
  }
  return { claim, liability };
}

/** The liability value at time 0, given the rate factors then. */
export function valueToday(schedule: Schedule, terms: PensionTerms, rates: Record<string, number>): number {
  return withRows(() => {
    const [pensions, value] = [new Pensions(schedule, terms), newRow()];
    pensions.moveTo(0, { at: (name) => constantRow(rates[name] ?? 0) });
    pensions.value(value);
    return firstLane(value);
  });
}

/** A fund that owes nothing has no funding ratio. */
export const fundingOf = (wealth: number, liability: number | null) => ({
  wealth,
  liability_value: liability,
  funding_ratio: liability !== null && liability > 0 ? wealth / liability : null,
});
