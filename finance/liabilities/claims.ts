import { add, affine, distance, divide, ifNegative, type Row, record } from '../../numerics/kernels.js';
import { blocksIn, newPaths, type Paths } from '../../numerics/paths.js';
import { constantRow, firstLane, LoadedPaths, newRow, newRows, storeBlock, withRows } from '../../numerics/rows.js';
import { type Chunk, requireFinite } from '../chunks.js';
import type { Basis } from './discounting.js';
import { Pensions } from './pensions.js';
import type { Schedule } from './schedule.js';

export interface ClaimPaths {
  /** At the end of each period. */
  claim: Paths;
  /** The value of the remaining claims, at times 0 to `periods`. */
  liability: Paths;
  /** The gross return of the portfolio that pays the claims and is always worth the liability. */
  matching?: Paths;
}

export function claimsAlong(
  factors: Record<string, Paths>,
  { chunk, periods, matching }: { chunk: Chunk; periods: number; matching?: boolean },
  schedule: Schedule,
  basis: Basis,
): ClaimPaths {
  // A match is only exact if nothing is rounded on the way.
  const make = (times: number) => newPaths(chunk.scenarios, times, matching ? 64 : 32);
  const paths = { claim: make(periods), liability: make(periods + 1), ...(matching && { matching: make(periods) }) };
  let finite = true;
  withRows(() => {
    const projector = new ClaimProjector(new Pensions(schedule, basis), new LoadedPaths(factors), paths, basis);
    for (let block = 0; block < blocksIn(chunk.scenarios); block++) if (!projector.run(block)) finite = false;
  });
  if (finite) return paths;
  requireFinite(paths.claim, 'the claim', chunk, 1);
  requireFinite(paths.liability, 'the liability value', chunk, 0);
  if (paths.matching) requireFinite(paths.matching, "the matching portfolio's return", chunk, 1);
  return paths;
}

class ClaimProjector {
  private readonly claims: Row[];
  private readonly values: Row[];
  private readonly returns: Row[];
  private readonly one = constantRow(1);
  private readonly zero = newRow();
  private readonly riskless = newRow();
  private readonly scratch = newRow();
  private readonly traverse: () => void;

  constructor(
    private readonly pensions: Pensions,
    private readonly factors: LoadedPaths,
    private readonly paths: ClaimPaths,
    private readonly basis: Basis,
  ) {
    this.claims = newRows(paths.claim.times);
    this.values = newRows(paths.liability.times);
    this.returns = newRows(paths.claim.times);
    this.traverse = record(() => this.throughHorizon());
  }

  /** Returns whether every value is finite. */
  run(block: number): boolean {
    const { paths, claims, values } = this;
    this.factors.load(block);
    this.traverse();
    const stored = [storeBlock(paths.claim, block, claims[0]), storeBlock(paths.liability, block, values[0])];
    if (paths.matching) stored.push(storeBlock(paths.matching, block, this.returns[0]));
    return stored.every(Boolean);
  }

  private throughHorizon(): void {
    const { pensions, paths, claims, values } = this;
    for (let time = 0; time < values.length; time++) {
      pensions.moveTo(time, this.factors);
      if (time > 0) pensions.claim(claims[time - 1]);
      pensions.value(values[time]);
      if (paths.matching) this.match(time);
    }
  }

  /** (liability + claim) / the liability before; with nothing left to match, the valuation's own rate. */
  private match(time: number): void {
    const { values, riskless, scratch } = this;
    if (time > 0) {
      const gross = this.returns[time - 1];
      add(gross, values[time], this.claims[time - 1]);
      divide(gross, gross, values[time - 1]);
      distance(scratch, values[time - 1], this.zero);
      affine(scratch, 1, scratch, -Number.MIN_VALUE);
      ifNegative(gross, scratch, riskless, gross);
    }
    this.pensions.discounting.discountFactor(riskless, 1 / this.basis.periodsPerYear);
    divide(riskless, this.one, riskless);
  }
}

/** The liability value at time 0, given the rate factors then, and the discount factor for `years` ahead. */
export function valueToday(schedule: Schedule, basis: Basis, rates: Record<string, number>, years = 0) {
  return withRows(() => {
    const [pensions, value, discount] = [new Pensions(schedule, basis), newRow(), newRow()];
    pensions.moveTo(0, { at: (name) => constantRow(rates[name] ?? 0) });
    pensions.value(value);
    pensions.discounting.discountFactor(discount, years);
    return { liability: firstLane(value), discount: firstLane(discount) };
  });
}

/** A fund that owes nothing has no funding ratio. */
export const fundingOf = (wealth: number, liability: number | null) => ({
  wealth,
  liability_value: liability,
  funding_ratio: liability !== null && liability > 0 ? wealth / liability : null,
});
