/** In order. `publish` encodes the tables, and follows whichever stage a run stops at. */
export const STAGES = ['ingest', 'estimate', 'simulate', 'evaluate', 'optimize', 'backtest', 'report'] as const;

export type Stage = (typeof STAGES)[number];
