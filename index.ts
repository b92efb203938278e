export { InputError } from './errors.js';
export type { StrategyFunction, StrategyState } from './finance/strategies/custom.js';
export { openResults, type Results, type Row } from './library/results.js';
export { defineStrategy } from './library/strategy.js';
export { type LoadOptions, loadStudy, type Progress, type RunOptions, type Study } from './library/study.js';
export type { Stage } from './schemas/stages.js';
export type { TableName } from './schemas/tables.js';
