import { CholeskyDecomposition, determinant, inverse, Matrix } from 'ml-matrix';
import type { History } from '../../../finance/markets/history.js';
import type { VeqcSystem } from '../../../finance/markets/veqc-garch/system.js';

// The model as its equations read, sharing no code with the estimator.

const outer = (vector: number[]) => Matrix.columnVector(vector).mmul(Matrix.rowVector(vector));

const nextCovariance = ({ arch, garch, omega }: VeqcSystem, covariance: Matrix, shock: number[]) =>
  outer(arch).mul(outer(shock)).add(outer(garch).mul(covariance)).add(omega);

function expectedChange(system: VeqcSystem, logs: number[], change: number[]): number[] {
  const [short, bond] = system.medians.map((median) => Math.log(median + system.shift));
  const [level, spread] = [logs[1] - bond, logs[1] - logs[0] - (bond - short)];
  return change.map((d, i) => system.ar[i] * d + system.adjustLevel[i] * level + system.adjustSpread[i] * spread);
}

export function plainFilter(system: VeqcSystem, { months, series }: History) {
  const logs = months.map((_, t) =>
    system.factors.map((name, i) => Math.log(series[name][t] + (i < 2 ? system.shift : 0))),
  );
  const changeAt = (t: number) => logs[t].map((x, i) => x - logs[t - 1][i] - system.drift[i]);
  const shocks = [...months.keys()]
    .slice(2)
    .map((t) => expectedChange(system, logs[t - 1], changeAt(t - 1)).map((expected, i) => changeAt(t)[i] - expected));

  let covariance = shocks
    .map(outer)
    .reduce((sum, product) => sum.add(product))
    .div(shocks.length);
  let logLikelihood = 0;
  for (const shock of shocks) {
    const distance = inverse(covariance).mul(outer(shock)).sum();
    logLikelihood -= (shock.length * Math.log(2 * Math.PI) + Math.log(determinant(covariance)) + distance) / 2;
    covariance = nextCovariance(system, covariance, shock);
  }
  return { logLikelihood, change: changeAt(months.length - 1), covariance: covariance.to2DArray() };
}

export function simulateHistory(system: VeqcSystem, length: number, seed: number): History {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

  let logs = system.factors.map((_, i) => (i < 2 ? Math.log(system.start.rates[i] + system.shift) : 0));
  let { change } = system.start;
  let covariance = new Matrix(system.start.covariance);
  const path = Array.from({ length }, () => {
    const root = new CholeskyDecomposition(covariance).lowerTriangularMatrix;
    const shock = root.mmul(Matrix.columnVector(logs.map(normal))).to1DArray();
    change = expectedChange(system, logs, change).map((expected, i) => expected + shock[i]);
    logs = logs.map((x, i) => x + system.drift[i] + change[i]);
    covariance = nextCovariance(system, covariance, shock);
    return logs;
  });
  const levels = (i: number) => Float64Array.from(path, (x) => Math.exp(x[i]) - (i < 2 ? system.shift : 0));
  return {
    frequency: 'month',
    months: path.map((_, t) => 1700 * 12 + t),
    series: Object.fromEntries(system.factors.map((name, i) => [name, levels(i)])),
  };
}
