import { z } from 'zod';
import { bounds, confidence, name, rate, rateWithin, yearlyRate } from './values.js';

export const LP_EXTENSION = 'lp';

const weight = rate.refine((value) => value >= 0, 'expected a weight of 0 or more');

const target = z
  .strictObject({
    time: z.number().min(0),
    wealth: z.number().optional(),
    return: yearlyRate.optional(),
    weight: weight.default(1),
  })
  .refine(
    (given) => (given.wealth === undefined) !== (given.return === undefined),
    'give either `wealth` or `return`, but not both',
  );

const common = {
  method: z.literal('multistage'),
  confidence,
  mean_at_least: z.number().optional(),
  excess_return: yearlyRate.optional(),
  bounds: z.record(name, bounds).default({}),
  groups: z.record(name, z.strictObject({ assets: z.array(name).min(1), bounds })).default({}),
  max_drawdown: z.number().min(0).optional(),
  max_turnover: z.strictObject({ share: rateWithin(0, 10), exempt: z.array(name).default([]) }).optional(),
  save_lp: z.boolean().default(false),
};

const multiple = rate.refine((value) => value > 0, 'expected a multiple of the targets above 0, such as 1.05 or 105%');

export const multistage = z
  .discriminatedUnion('objective', [
    z.strictObject({
      ...common,
      objective: z.literal('cvar').default('cvar'),
      frontier: z.array(z.number()).default([]),
    }),
    z
      .strictObject({
        ...common,
        objective: z.literal('targets'),
        targets: z.array(target).default([]),
        target_multiple: multiple.default(1),
        terminal_wealth_weight: weight.default(0),
        frontier: z.array(multiple).default([]),
      })
      .refine(
        (given) => given.terminal_wealth_weight > 0 || given.targets.some((each) => each.weight > 0),
        'there is nothing to optimise; give a target or `terminal_wealth_weight` a weight above 0',
      ),
  ])
  .refine((given) => given.mean_at_least === undefined || given.excess_return === undefined, {
    path: ['excess_return'],
    message: '`mean_at_least` already sets the mean target; remove one of them',
  });

export type MultistageSettings = z.output<typeof multistage>;

/** The problem at each point of the frontier. `target` is a mean, or under the targets objective a multiple. */
export function frontierPoints(settings: MultistageSettings): { target: number; settings: MultistageSettings }[] {
  const single = { ...settings, frontier: [], save_lp: false };
  return settings.frontier.map((target) => {
    if (single.objective === 'targets') return { target, settings: { ...single, target_multiple: target } };
    const { excess_return: _, ...others } = single;
    return { target, settings: { ...others, mean_at_least: target } };
  });
}
