import { z } from 'zod';
import { expecting, name } from './values.js';

/** YAML reads a title such as 10 or 2020 as a number. */
export const title = z.union([z.string().min(1), z.number().transform(String)], expecting('a title'));

const cell = z.union([z.string(), z.number()], expecting('text or a number'));

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** The keys that may stand beside any `file`. */
export const READING = {
  sheet: title.optional(),
  encoding: name.refine(isEncoding, 'expected a code page such as windows-1252').optional(),
  separator: z
    .string()
    .regex(/^([^"\n\r]| {2})$/, 'expected one character, such as ";" or "\\t", or two spaces')
    .optional(),
  header_line: z.int().min(1).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  dates: z.enum(['day-first', 'month-first', 'year-first']).optional(),
  missing: z.preprocess((marks) => [marks].flat(), z.array(cell)).optional(),
  columns: z.record(name, title).optional(),
  where: z.record(name, cell).optional(),
};

export const unit = z.enum(['percent', 'decimal']);

export const described = z.strictObject({ file: name, ...READING });

/** A path, or a path with how to read it. */
export const input = z.union([name, described]);

export type Input = z.output<typeof input>;

export const pathOf = (given: string | { file: string }): string => (typeof given === 'string' ? given : given.file);

/** All but the path, which is no part of a task's settings. */
export function readingOf<T extends { file: string }>(given: string | T): Omit<T, 'file'> | undefined {
  if (typeof given === 'string') return undefined;
  const { file: _, ...reading } = given;
  return reading;
}
