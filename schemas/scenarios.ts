import { z } from 'zod';
import { described, input, unit } from './input.js';
import { name, seed, step } from './values.js';

export const DEFAULT_TRAINING_SCENARIOS = 20_000;

export const scenarioCount = z.int().max(100_000_000);

const values = z.enum(['gross-returns', 'returns', 'log-returns', 'cumulative']);

const long = described.extend({ values: values.optional(), unit: unit.optional(), step: step.optional() });

/** Such files have no header to say what their numbers are, so the study must. */
const wide = z.strictObject({
  assets: z
    .record(name.regex(/^[^.]+$/, 'a dot would split this name in a dotted key; choose another'), input)
    .refine((given) => Object.keys(given).length > 0, 'name at least one asset'),
  values,
  unit: unit.optional(),
  step,
});

const scenarioFile = z.union([name, long, wide]);

export type ScenarioFile = z.output<typeof scenarioFile>;

export const scenarios = z.strictObject({
  file: scenarioFile.optional(),
  train: scenarioCount.min(2).optional(),
  test: scenarioCount.min(0).default(0),
  years: z.int().min(1).max(200).optional(),
  step: step.default('year'),
  seed: seed.default(1),
  chunk_size: z.int().min(1).max(100_000).default(5000),
  keep_test_paths: z.boolean().default(true),
});

export type Sample = 'train' | 'test';
