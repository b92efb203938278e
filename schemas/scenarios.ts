import { z } from 'zod';
import { name } from './values.js';

export const DEFAULT_TRAINING_SCENARIOS = 20_000;

export const scenarioCount = z.int().max(100_000_000);

export const scenarios = z.strictObject({
  file: name.optional(),
  train: scenarioCount.min(2).optional(),
  test: scenarioCount.min(0).default(0),
  years: z.int().min(1).max(200).optional(),
  step: z.enum(['month', 'quarter', 'year']).default('year'),
  seed: z.int().min(0).max(0xffffffff).default(1),
  chunk_size: z.int().min(1).max(100_000).default(5000),
});

export type Sample = 'train' | 'test';
