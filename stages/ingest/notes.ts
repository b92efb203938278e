import type { RowOf } from '../../schemas/tables.js';

/** A reader's warnings, under the study's key for its file. A path would tie the cache to a folder. */
export const notesOn = (key: string, warnings: readonly string[]): RowOf<'notes'>[] =>
  warnings.map((warning) => ({ kind: 'warning', date: null, message: `${key}: ${warning}` }));
