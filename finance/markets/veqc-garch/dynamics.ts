import { InputError } from '../../../errors.js';
import { Covariances } from '../../../numerics/covariances.js';
import { addScaled, affine, copy, exp, fill, linear, minimum, type Row } from '../../../numerics/kernels.js';
import { constantRow, newRow, newRows } from '../../../numerics/rows.js';
import type { StructureOf } from '../../../schemas/factors.js';
import type { MarketBlock } from '../market.js';
import type { Parameter } from '../parameters.js';
import type { VeqcSystem } from './system.js';
import { readSystem } from './table.js';

/** The equations of system.ts, on a block of scenarios. */
export class VeqcGarchBlock implements MarketBlock {
  readonly stepsPerYear: number;
  readonly shocks: number;
  private readonly system: VeqcSystem;
  private readonly longRunLogs: number[];
  private readonly covariance: Covariances;
  /** x, d and u, by factor. */
  private readonly logs: Row[];
  private readonly change: Row[];
  private readonly innovation: Row[];
  private readonly rates = newRows(2);
  private readonly level = newRow();
  private readonly spread = newRow();
  private readonly ceiling: Row;

  constructor(structure: StructureOf<'veqc-garch'>, parameters: Parameter[]) {
    this.system = readSystem(structure, parameters);
    const { factors, stepsPerYear, medians, shift, maxRate } = this.system;
    const size = factors.length;
    this.stepsPerYear = stepsPerYear;
    this.shocks = size;
    this.longRunLogs = medians.map((median) => Math.log(median + shift));
    this.covariance = new Covariances(size);
    [this.logs, this.change, this.innovation] = [newRows(size), newRows(size), newRows(size)];
    this.ceiling = constantRow(maxRate ?? Number.POSITIVE_INFINITY);
  }

  factor(name: string): Row {
    const i = this.system.factors.indexOf(name);
    return this.rates[i] ?? this.logs[i];
  }

  growth(name: string): number {
    return this.system.drift[this.system.factors.indexOf(name)] * this.stepsPerYear;
  }

  reset(): void {
    const { start } = this.system;
    const startingLogs = startingLogRates(this.system);
    for (let i = 0; i < this.shocks; i++) {
      fill(this.logs[i], startingLogs[i] ?? 0);
      fill(this.change[i], start.change[i]);
    }
    for (const i of [0, 1]) fill(this.rates[i], start.rates[i]);
    this.covariance.fill((i, j) => start.covariance[i][j]);
  }

  advance(shocks: Row): void {
    const { logs, change, innovation, rates, level, spread, longRunLogs } = this;
    const { arch, garch, omega, ar, adjustLevel, adjustSpread, drift, shift, maxRate } = this.system;
    this.covariance.draw(innovation, shocks, (i, j) => [arch[i] * arch[j], garch[i] * garch[j], omega[i][j]]);
    affine(level, 1, logs[1], -longRunLogs[1]);
    linear(spread, 1, level, -1, logs[0], longRunLogs[0]);
    for (let i = 0; i < logs.length; i++) {
      if (ar[i] === 0) copy(change[i], innovation[i]);
      else addScaled(change[i], ar[i], change[i], innovation[i]);
      if (adjustLevel[i] !== 0) addScaled(change[i], adjustLevel[i], level, change[i]);
      if (adjustSpread[i] !== 0) addScaled(change[i], adjustSpread[i], spread, change[i]);
      linear(logs[i], 1, logs[i], 1, change[i], drift[i]);
    }
    for (let i = 0; i < rates.length; i++) {
      exp(rates[i], logs[i]);
      if (shift !== 0) affine(rates[i], 1, rates[i], -shift);
      if (maxRate !== undefined) minimum(rates[i], rates[i], this.ceiling);
    }
  }
}

function startingLogRates({ start, shift, factors }: VeqcSystem): number[] {
  return start.rates.map((rate, i) => {
    if (rate + shift > 0) return Math.log(rate + shift);
    throw new InputError(
      `${factors[i]} would start at ${(100 * rate).toFixed(2)}%, and the model keeps rates above ` +
        `${(-100 * shift).toFixed(2)}%. Raise market.rate_shift, or soften the stress.`,
    );
  });
}
