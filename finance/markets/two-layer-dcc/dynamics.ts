import { AutoregressionRows } from '../../../numerics/autoregression.js';
import { correlated } from '../../../numerics/combination.js';
import { DynamicCorrelations } from '../../../numerics/dynamic-correlations.js';
import {
  add,
  addScaled,
  affine,
  fill,
  ifNegative,
  linear,
  log,
  multiply,
  type Row,
  squareRoot,
  subtract,
} from '../../../numerics/kernels.js';
import type { Vector } from '../../../numerics/matrix.js';
import { constantRow, newRow, newRows, rowAfter } from '../../../numerics/rows.js';
import { variableOf } from '../../../schemas/equations.js';
import { readLags } from '../lags.js';
import type { MarketBlock } from '../market.js';
import { type Parameter, readerOf } from '../parameters.js';
import {
  autoregressionOf,
  equationsOf,
  longestLag,
  namesOf,
  persistenceOf,
  type Structure,
  type System,
  WORST_RETURN,
} from './system.js';
import { readRisk, readSystem } from './table.js';

/** The equations of system.ts, on a block of scenarios. The shocks are the macro layer's, the extra ones, the returns'. */
export class TwoLayerDccBlock implements MarketBlock {
  readonly stepsPerYear: number;
  readonly shocks: number;
  private readonly system: System;
  private readonly state: AutoregressionRows;
  /** The returns' innovations, their variances, and the places of those that have an extra shock. */
  private readonly surprises: Row[];
  private readonly variances: Row[];
  private readonly extras: number[];
  private readonly startingDeviations: Vector;
  /** Absent where neither variances nor correlations ever move. */
  private readonly correlations?: DynamicCorrelations;
  private readonly indices: { level: Row; rate: Row }[] = [];
  private readonly factors: Record<string, Row> = {};
  private readonly floor = constantRow(1 + WORST_RETURN);
  private readonly scratch = newRows(2);

  constructor(
    structure: Structure,
    private readonly parameters: Parameter[],
  ) {
    const system = readSystem(structure, parameters);
    const names = namesOf(structure);
    const { deviations, q } = readRisk(structure, system, parameters);
    this.system = system;
    this.stepsPerYear = system.stepsPerYear;
    const start = readLags(parameters, names, longestLag(structure));
    this.state = new AutoregressionRows(autoregressionOf(structure, system), start);
    this.surprises = this.state.innovations.slice(structure.macro.length);
    this.variances = newRows(deviations.length);
    this.startingDeviations = deviations;
    this.extras = [...system.extra.keys()].filter((i) => system.extra[i] > 0);
    this.shocks = names.length + this.extras.length;

    const { garch, dcc } = system;
    const moves =
      dcc.alpha > 0 ||
      garch.some((weights, i) => persistenceOf(weights) > 0 || deviations[i] !== weights.sd) ||
      q.some((line, i) => line.some((entry, j) => entry !== dcc.target[i][j]));
    if (moves) this.correlations = new DynamicCorrelations(dcc, q);

    const rateOf = (name: string) => this.state.values[names.indexOf(name)];
    for (const equation of equationsOf(structure)) {
      const name = variableOf(equation);
      this.factors[name] = equation.rate ? rateOf(name) : this.indexOn(rateOf(name));
    }
    for (const [name, rate] of Object.entries(structure.accounts)) this.factors[name] = this.indexOn(rateOf(rate));
  }

  factor(name: string): Row {
    return this.factors[name];
  }

  growth(name: string): number {
    return readerOf(this.parameters).required(name, 'log_growth');
  }

  reset(): void {
    this.state.reset();
    this.correlations?.reset();
    for (let i = 0; i < this.variances.length; i++) fill(this.variances[i], this.startingDeviations[i] ** 2);
    for (const { level } of this.indices) fill(level, 0);
  }

  advance(shocks: Row): void {
    const { surprises, extras, system, floor } = this;
    const [gross, margin] = this.scratch;
    const { deviations, correlations } = system.macro;
    for (const innovation of correlated(this.state.innovations, deviations, correlations, shocks)) innovation.apply();
    this.drawSurprises(rowAfter(shocks, this.shocks - surprises.length));
    for (let k = 0; k < extras.length; k++) {
      const i = extras[k];
      addScaled(surprises[i], system.extra[i], rowAfter(shocks, deviations.length + k), surprises[i]);
    }
    this.state.advance();
    for (const { level, rate } of this.indices) {
      affine(gross, 1 / this.stepsPerYear, rate, 1);
      subtract(margin, gross, floor);
      ifNegative(gross, margin, floor, gross);
      log(gross, gross);
      add(level, level, gross);
    }
  }

  private drawSurprises(normals: Row): void {
    const { surprises, startingDeviations, system } = this;
    if (this.correlations) {
      this.correlations.draw(surprises, normals);
      for (let i = 0; i < surprises.length; i++) this.scale(i);
    } else {
      for (const surprise of correlated(surprises, startingDeviations, system.dcc.target, normals)) surprise.apply();
    }
  }

  /** Gives one return's standardised shock its variance, and moves that variance on. */
  private scale(i: number): void {
    const [shock, variance, weights] = [this.surprises[i], this.variances[i], this.system.garch[i]];
    const [square, ofFall] = this.scratch;
    squareRoot(square, variance);
    multiply(shock, shock, square);
    multiply(square, shock, shock);
    affine(ofFall, weights.arch + weights.asymmetry, square, 0);
    affine(square, weights.arch, square, 0);
    ifNegative(square, shock, ofFall, square);
    linear(variance, weights.garch, variance, 1, square, (1 - persistenceOf(weights)) * weights.sd ** 2);
  }

  private indexOn(rate: Row): Row {
    const level = newRow();
    this.indices.push({ level, rate });
    return level;
  }
}
