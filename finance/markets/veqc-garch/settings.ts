import { InputError, suggest } from '../../../errors.js';
import { factorNames } from '../../../schemas/factors.js';
import type { VeqcGarchSettings } from '../../../schemas/market.js';
import { percent } from '../../wording.js';
import { MODEL } from '../parameters.js';

export type Settings = Omit<VeqcGarchSettings, 'parameters'>;

/** Growth of g a year is a drift of ln(1 + g). */
export const driftOf = (yearlyGrowth: number, stepsPerYear: number): number => Math.log1p(yearlyGrowth) / stepsPerYear;

/** Checks what the schema cannot, because it concerns several keys at once. */
export function checkSettings(settings: Settings): void {
  const factors = factorNames(settings);
  const repeated = factors.find((factor, i) => factors.indexOf(factor) < i);
  if (repeated !== undefined) {
    throw new InputError(
      `The market uses ${repeated} twice. Name each series once in market.short_rate, market.bond_yield and market.indices.`,
    );
  }
  if (factors.includes(MODEL)) {
    throw new InputError(`The parameters table keeps the name "${MODEL}" for itself. Rename history.series.${MODEL}.`);
  }
  for (const key of ['views', 'fixed', 'adjust'] as const) {
    const unknown = Object.keys(settings[key]).find((name) => !factors.includes(name));
    if (unknown !== undefined) {
      throw new InputError(`market.${key}.${unknown} names no factor of the market. ${suggest(unknown, factors)}`);
    }
  }
  for (const { from, to } of settings.exclude) {
    if (from > to) throw new InputError(`market.exclude runs backwards from ${from} to ${to}. Swap from and to.`);
  }
}

/** The model takes the logarithm of a rate plus the shift. `subject` begins the message. */
export function checkAboveShift(subject: string, rate: number, shift: number, remedy?: string): void {
  if (Number.isFinite(rate) && rate + shift > 0) return;
  throw new InputError(
    `${subject} is ${percent(rate)}, but with a shift of ${percent(shift)} the model needs rates above ` +
      `${percent(-shift)}. ${remedy ?? `Set market.rate_shift above ${percent(-rate)}.`}`,
  );
}
