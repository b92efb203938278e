import { AutoregressionRows, orderOf } from '../../../numerics/autoregression.js';
import { Combination, correlated } from '../../../numerics/combination.js';
import { add, fill, type Row } from '../../../numerics/kernels.js';
import { loadingsOf } from '../../../numerics/loadings.js';
import { newRow } from '../../../numerics/rows.js';
import { CURVE_FACTORS } from '../../../schemas/factors.js';
import { recordOf } from '../../../schemas/records.js';
import { readLags } from '../lags.js';
import type { MarketBlock } from '../market.js';
import { MODEL, type Parameter, readerOf } from '../parameters.js';
import { yieldLoadings } from './curve.js';
import { decayIn, indicesOf, namesOf, readVar, type Structure, type Var } from './table.js';

/** [variable][shock]: the lower Cholesky factor of the residuals' correlations. */
export const residualLoadings = (structure: Structure, parameters: Parameter[]): number[][] =>
  loadingsOf(readerOf(parameters).correlations(namesOf(structure)));

/** The vector autoregression of table.ts, on a block of scenarios. */
export class VarBlock implements MarketBlock {
  readonly stepsPerYear: number;
  readonly shocks: number;
  private readonly system: Var;
  private readonly state: AutoregressionRows;
  private readonly indices: { log: Row; change: Row }[] = [];
  /** The yield to the end of the step, so that the money market earns what the shortest bond does. */
  private readonly shortRate: Combination;
  private readonly factors: Record<string, Row>;
  private readonly growths: Record<string, number> = {};

  constructor(structure: Structure, parameters: Parameter[]) {
    const { required } = readerOf(parameters);
    this.system = readVar(structure, parameters);
    const { names } = this.system;
    this.stepsPerYear = required(MODEL, 'steps_per_year');
    this.shocks = names.length;
    this.state = new AutoregressionRows(this.system, readLags(parameters, names, orderOf(this.system)));

    const rowOf = (name: string) => this.state.values[names.indexOf(name)];
    this.factors = { ...recordOf(CURVE_FACTORS, rowOf), short_rate: newRow() };
    const loadings = yieldLoadings(decayIn(parameters), 1 / this.stepsPerYear);
    this.shortRate = new Combination(this.factors.short_rate, loadings, CURVE_FACTORS.map(rowOf));
    for (const [index, variable] of indicesOf(structure)) {
      this.factors[index] = newRow();
      this.indices.push({ log: this.factors[index], change: rowOf(variable) });
      this.growths[index] = this.stepsPerYear * required(variable, 'steady_state');
    }
  }

  factor(name: string): Row {
    return this.factors[name];
  }

  growth(name: string): number {
    return this.growths[name];
  }

  reset(): void {
    this.state.reset();
    for (const { log } of this.indices) fill(log, 0);
    this.shortRate.apply();
  }

  advance(shocks: Row): void {
    const { deviations, correlations } = this.system;
    for (const residual of correlated(this.state.innovations, deviations, correlations, shocks)) residual.apply();
    this.state.advance();
    for (const { log, change } of this.indices) add(log, log, change);
    this.shortRate.apply();
  }
}
