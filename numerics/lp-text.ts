import type { Linear, SparseModel } from './lp-model.js';

/** Some readers refuse long lines. */
const TERMS_A_LINE = 6;

/** The programme in CPLEX's LP format, under `comments`. Every number reads back to the same bits. */
export function lpText(model: SparseModel, objective: Linear, comments: readonly string[]): string {
  const { columnNames, rowNames } = model;
  const { colCost, colLower, colUpper, rowLower, rowUpper, matrix } = model.data(objective);
  const expression = (columns: ArrayLike<number>, coefficients: Float64Array) => {
    let [text, count] = ['', 0];
    for (let k = 0; k < columns.length; k++) {
      if (coefficients[k] === 0) continue;
      text += `${count > 0 && count % TERMS_A_LINE === 0 ? '\n  ' : ''} ${signed(coefficients[k])} ${columnNames[columns[k]]}`;
      count++;
    }
    return text || ` 0 ${columnNames[0]}`;
  };
  const rows = rowNames.map((name, row) => {
    const [from, to, lower, upper] = [matrix.starts[row], matrix.starts[row + 1], rowLower[row], rowUpper[row]];
    const relation = lower === upper ? `= ${lower}` : upper === Infinity ? `>= ${lower}` : `<= ${upper}`;
    return ` ${name}:${expression(matrix.indices.subarray(from, to), matrix.values.subarray(from, to))} ${relation}`;
  });
  const bounds = columnNames.flatMap((name, k) =>
    colLower[k] === 0 && colUpper[k] === Infinity ? [] : ` ${signed(colLower[k])} <= ${name} <= ${signed(colUpper[k])}`,
  );
  const constant = objective.constant === 0 ? '' : ` ${signed(objective.constant)}`;
  const goal = ` objective:${expression([...columnNames.keys()], colCost)}${constant}`;
  const header = comments.map((line) => `\\ ${line}`);
  return [header, 'Minimize', goal, 'Subject To', rows, 'Bounds', bounds, 'End', ''].flat().join('\n');
}

const signed = (value: number): string => `${value < 0 ? '-' : '+'}${Number.isFinite(value) ? Math.abs(value) : 'inf'}`;
