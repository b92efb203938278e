import { z } from 'zod';
import { expecting, name, rateWithin, share, weights, yearlyRate } from './values.js';

/** One value, or a list that expands to a grid. */
const grid = <T extends z.ZodType<number>>(value: T) => z.union([value, z.array(value).min(1)]);

/** The name of one of the study's mixes, or weights by asset. */
const mix = z.union([name, weights], expecting('the name of a mix, or weights such as { bonds: 1 }'));

const leveraged = rateWithin(0, 5);
const multiplier = grid(z.number().min(0).max(20));
const cap = grid(leveraged).default(1);
const floor = grid(rateWithin(0, 3));

const common = { name: name.optional(), safe: mix.default('safe'), risky: mix.default('risky') };
const constant = { ...common, weights: mix.optional(), risky_share: grid(leveraged).optional() };
const twoFunds = {
  name: name.optional(),
  risk_aversion: grid(z.number().min(0.1).max(1000)),
  hedge: mix.optional(),
  performance: mix.optional(),
};

export const strategy = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('buy-and-hold'), ...constant }),
  z.strictObject({ type: z.literal('fixed-mix'), ...constant }),
  z.strictObject({
    type: z.literal('target-date'),
    ...common,
    risky_share: grid(share),
    final_share: grid(share).default(0),
  }),
  z.strictObject({ type: z.literal('cppi'), ...common, multiplier, floor_rate: grid(yearlyRate), cap }),
  z.strictObject({ type: z.literal('extended-cppi'), ...common, multiplier, floor, cap }),
  z.strictObject({ type: z.literal('static-twin'), ...common, multiplier, floor: grid(share), cap }),
  z.strictObject({ type: z.literal('two-fund'), ...twoFunds }),
  z.strictObject({ type: z.literal('floor-rule'), ...twoFunds, floor }),
  z.strictObject({
    type: z.literal('module'),
    name: name.optional(),
    module: name,
    options: z.record(name, z.json()).default({}),
  }),
]);

export type StrategyEntry = z.output<typeof strategy>;

/** Weights by asset, which sum to one. */
export type Mix = Record<string, number>;

type SafeAndRisky = { safe: Mix; risky: Mix };

/** A JavaScript module and the local files that it imports, by their paths from the folder that holds them all. */
export interface ModuleSource {
  entry: string;
  files: Record<string, string>;
}

/** One point of an entry's grid, with its mixes looked up. */
export type StrategySettings =
  | { type: 'buy-and-hold'; weights: Mix }
  | { type: 'fixed-mix'; weights: Mix }
  | ({ type: 'target-date'; risky_share: number; final_share: number } & SafeAndRisky)
  | ({ type: 'cppi'; multiplier: number; floor_rate: number; cap: number } & SafeAndRisky)
  | ({ type: 'extended-cppi'; multiplier: number; floor: number; cap: number } & SafeAndRisky)
  | { type: 'two-fund'; risk_aversion: number; floor: number; hedge?: Mix; performance?: Mix }
  | { type: 'module'; source: ModuleSource; options: Record<string, unknown> }
  | { type: 'chosen-mix' };

export interface NamedStrategy {
  name: string;
  settings: StrategySettings;
}
