import { z } from 'zod';
import { equationProblems, MAX_LAG } from './equations.js';
import { VAR_STATE } from './factors.js';
import { input } from './input.js';
import { month, name, rate, rateWithin, yearlyRate } from './values.js';

const views = z.record(name, yearlyRate).default({});

const coefficients = z.strictObject({
  ar: z.number().optional(),
  arch: z.number().min(0).optional(),
  garch: z.number().min(0).optional(),
  'adjust.level': z.number().optional(),
  'adjust.spread': z.number().optional(),
});

const veqcGarch = z.strictObject({
  model: z.literal('veqc-garch'),
  short_rate: name,
  bond_yield: name,
  indices: z.array(name).default([]),
  rate_shift: rateWithin(0, 0.5).optional(),
  max_rate: rateWithin(0, 1).optional(),
  views,
  parameters: input.optional(),
  fixed: z.record(name, coefficients).default({}),
  adjust: z.record(name, z.array(z.enum(['level', 'spread']))).default({}),
  exclude: z
    .array(z.union([month.transform((from) => ({ from, to: from })), z.strictObject({ from: month, to: month })]))
    .default([]),
  significance: rate.refine((level) => level > 0 && level <= 1, 'expected above 0% and at most 100%').default(0.05),
  max_half_life: z.number().positive().default(10),
  max_persistence: z.number().gt(0).lt(1).default(0.995),
});

const regimeSwitching = z.strictObject({
  model: z.literal('regime-switching'),
  short_rate: name.default('short_rate'),
  bond_yield: name.default('bond_yield'),
  prices: name.default('prices'),
  equity: name.default('equity'),
  maturity: z.number().min(1).max(100).default(10),
  pricing: z.enum(['consistent', 'paper']).default('consistent'),
  views,
  parameters: input.optional(),
});

const lognormal = z.strictObject({
  model: z.literal('lognormal'),
  short_rate: name.default('short_rate'),
  indices: z.array(name).min(1, 'name at least one traded index'),
  liability: name.optional(),
  views,
  parameters: input.optional(),
});

const start = z.enum(['steady-state', 'last']).optional();

const yieldCurve = z.record(z.string(), name).superRefine((curve, context) => {
  for (const maturity of Object.keys(curve).filter((key) => !(Number(key) > 0 && Number(key) <= 100))) {
    context.addIssue({ code: 'custom', path: [maturity], message: 'expected a maturity in years, above 0 and to 100' });
  }
  if (new Set(Object.keys(curve).map(Number)).size >= 3) return;
  context.addIssue({ code: 'custom', message: 'level, slope and curvature need three maturities or more' });
});

const DECAY = 'expected a decay a year, from 0.01 to 10; 0.0609 a month is 0.7308 a year';
const ORDER = `expected a whole number from 1 to ${MAX_LAG}, or bic`;

const varNelsonSiegel = z.strictObject({
  model: z.literal('var-nelson-siegel'),
  equity: name.default('equity'),
  dividend: name.optional(),
  price: name.optional(),
  curve: yieldCurve.optional(),
  indices: z
    .array(name.refine((index) => !VAR_STATE.includes(index), 'the model has a variable of this name; choose another'))
    .default([]),
  decay: z.number().min(0.01, DECAY).max(10, DECAY).optional(),
  order: z.union([z.int().min(1, ORDER).max(MAX_LAG, ORDER), z.literal('bic')], { error: ORDER }).optional(),
  start,
  views,
  parameters: input.optional(),
});

const equation = z.strictObject({
  rate: name.optional(),
  index: name.optional(),
  over: name.optional(),
  regressors: z.array(name).default([]),
});

const twoLayerDcc = z
  .strictObject({
    model: z.literal('two-layer-dcc'),
    macro: z.array(equation),
    returns: z.array(equation).min(1, 'give at least one equation'),
    accounts: z.record(name, name).default({}),
    discount_rate: name.optional(),
    correlation: z.enum(['dynamic', 'constant']).default('dynamic'),
    garch: z.enum(['threshold', 'symmetric']).default('threshold'),
    max_persistence: z.number().min(0.5).max(0.999).default(0.995),
    start,
    views,
    parameters: input.optional(),
  })
  .superRefine((settings, context) => {
    for (const problem of equationProblems(settings)) context.addIssue({ code: 'custom', ...problem });
  });

export const market = z.discriminatedUnion('model', [
  veqcGarch,
  regimeSwitching,
  lognormal,
  varNelsonSiegel,
  twoLayerDcc,
]);

export type VeqcGarchSettings = z.output<typeof veqcGarch>;
export type RegimeSwitchingSettings = z.output<typeof regimeSwitching>;
export type LognormalSettings = z.output<typeof lognormal>;
export type VarNelsonSiegelSettings = z.output<typeof varNelsonSiegel>;
export type TwoLayerDccSettings = z.output<typeof twoLayerDcc>;
export type MarketSettings = z.output<typeof market>;
