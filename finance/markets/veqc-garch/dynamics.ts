import { InputError } from '../../../errors.js';
import { Covariances } from '../../../numerics/covariances.js';
import { add, addScaled, affine, exp, fill, minimum, subtract } from '../../../numerics/kernels.js';
import { constantRow, newRows } from '../../../numerics/rows.js';
import type { MarketStructure } from '../../../schemas/factors.js';
import type { MarketBlock } from '../market.js';
import type { Parameter } from '../parameters.js';
import type { VeqcSystem } from './system.js';
import { readSystem } from './table.js';

/** The equations of system.ts, on a block of scenarios. */
export function veqcGarchBlock(structure: MarketStructure, parameters: Parameter[]): MarketBlock {
  const system = readSystem(structure, parameters);
  const { factors, shift, drift, ar, adjustLevel, adjustSpread, arch, garch, omega, start } = system;
  const size = factors.length;
  const covariance = new Covariances(size);
  const updateCovariance = covariance.recursion((i, j) => [arch[i] * arch[j], garch[i] * garch[j], omega[i][j]]);
  const [longRunShort, longRunYield] = system.medians.map((median) => Math.log(median + shift));
  const startingLogs = startingLogRates(system);

  const [logs, change, innovation, rates] = [newRows(size), newRows(size), newRows(size), newRows(2)];
  const [level, spread] = newRows(2);
  const ceiling = system.maxRate === undefined ? undefined : constantRow(system.maxRate);

  return {
    stepsPerYear: system.stepsPerYear,
    shocks: size,
    factor: (name) => rates[factors.indexOf(name)] ?? logs[factors.indexOf(name)],
    growth: (name) => drift[factors.indexOf(name)] * system.stepsPerYear,

    reset() {
      for (let i = 0; i < size; i++) {
        fill(logs[i], startingLogs[i] ?? 0);
        fill(change[i], start.change[i]);
      }
      covariance.fill((i, j) => start.covariance[i][j]);
      for (const i of [0, 1]) fill(rates[i], start.rates[i]);
    },

    advance(shocks) {
      covariance.correlate(innovation[0], shocks);
      updateCovariance(innovation[0]);
      affine(level, 1, logs[1], -longRunYield);
      subtract(spread, level, logs[0]);
      affine(spread, 1, spread, longRunShort);
      for (let i = 0; i < size; i++) {
        addScaled(change[i], ar[i], change[i], innovation[i]);
        if (adjustLevel[i] !== 0) addScaled(change[i], adjustLevel[i], level, change[i]);
        if (adjustSpread[i] !== 0) addScaled(change[i], adjustSpread[i], spread, change[i]);
        add(logs[i], logs[i], change[i]);
        if (drift[i] !== 0) affine(logs[i], 1, logs[i], drift[i]);
      }
      for (let i = 0; i < 2; i++) {
        exp(rates[i], logs[i]);
        if (shift !== 0) affine(rates[i], 1, rates[i], -shift);
        if (ceiling) minimum(rates[i], rates[i], ceiling);
      }
    },
  };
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
