export type ColumnType = 'text' | 'number' | 'integer' | 'date';

/** A date is YYYY-MM-DD. */
export type Cell = string | number | null;

/** A flat result table. */
export interface Table {
  columns: Record<string, ColumnType>;
  rows: Record<string, Cell>[];
}
