import type { RowOf } from '../schemas/tables.js';

/** A note about today's study, and not about a date of its backtest. */
export const note = (kind: string, message: string): RowOf<'notes'> => ({ kind, date: null, message });

/** A reader's warnings, under the study's key for its file. A path would tie the cache to a folder. */
export const notesOn = (key: string, warnings: readonly string[]): RowOf<'notes'>[] =>
  warnings.map((warning) => note('warning', `${key}: ${warning}`));
