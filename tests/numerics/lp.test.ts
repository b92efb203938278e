import { expect, test } from 'vitest';
import { type LinearProgram, SolverError, withLinearProgram } from '../../numerics/lp.js';

const profits = [-3, -5].map((cost) => ({ cost, lower: 0, upper: Infinity }));
const capacities = [
  { lower: -Infinity, upper: 4, coefficients: [1] },
  { lower: -Infinity, upper: 12, coefficients: [2], columns: [1] },
  { lower: -Infinity, upper: 18, coefficients: [3, 2] },
];

function optimum(lp: LinearProgram) {
  const solution = lp.solve();
  if (solution === 'infeasible') throw new Error('expected an optimum');
  return solution;
}

test('a small programme has the optimum and shadow prices that its corner gives', async () => {
  const { objective, values, duals } = await withLinearProgram(profits, (lp) => {
    lp.addRows(capacities);
    return optimum(lp);
  });
  expect([objective, ...values, ...duals]).toEqual([-36, 2, 6, 0, -1.5, -1].map((x) => expect.closeTo(x, 10)));
});

test('a row added after a solve moves the optimum, and survives a restart', async () => {
  await withLinearProgram(profits, (lp) => {
    lp.addRows(capacities);
    lp.solve();
    lp.addRows([{ lower: -Infinity, upper: 7, coefficients: [1, 1] }]);
    expect(optimum(lp).objective).toBeCloseTo(-33, 10);
    lp.restart();
    expect(optimum(lp).objective).toBeCloseTo(-33, 10);
  });
});

test('an infeasible programme is an answer, and any other failure is an error that names the status', async () => {
  const solveWith = (rows: typeof capacities) =>
    withLinearProgram(profits, (lp) => {
      lp.addRows(rows);
      return lp.solve();
    });
  expect(await solveWith([...capacities, { lower: 5, upper: 6, coefficients: [1] }])).toBe('infeasible');
  const unbounded = solveWith(capacities.slice(0, 1));
  await expect(unbounded).rejects.toThrow(SolverError);
  await expect(unbounded).rejects.toThrow(/unbounded/);
});
