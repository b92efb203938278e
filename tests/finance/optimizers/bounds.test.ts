import { expect, test } from 'vitest';
import { InputError } from '../../../errors.js';
import { optimizeFundOfFunds } from '../../../finance/optimizers/fund-of-funds.js';
import { makeFunds, settingsOf } from './funds.js';

/** They hold 0%, 25%, 50% and 75% in equity. */
const funds = makeFunds(5, 50).slice(0, 4);

async function complaint(given: object): Promise<string> {
  const error = await optimizeFundOfFunds(funds, settingsOf(given)).catch((thrown: unknown) => thrown);
  if (error instanceof InputError) return error.message;
  throw new Error('expected an InputError', { cause: error });
}

test('a floor that no strategy reaches is named with the most that can be had', async () => {
  expect(await complaint({ bounds: { equity: [0.9, 1] } })).toBe(
    'The bounds are infeasible: no blend of the strategies meets optimize.bounds.equity (at least 90%). ' +
      'Change the strategies, or lower optimize.bounds.equity to 75%.',
  );
});

test('a conflict names the bounds at fault and no others, and its remedy works', async () => {
  const bounds = { equity: [0.6, 1], bonds: [0, 0.9] };
  expect(await complaint({ bounds, weight_bounds: { f0: [0.5, 1], f1: [0, 0.3] } })).toBe(
    'The bounds are infeasible: no blend of the strategies meets optimize.bounds.equity (at least 60%) and ' +
      'optimize.weight_bounds.f0 (at least 50%). Loosen one of them: for example, lower optimize.weight_bounds.f0 to 20%.',
  );
  const mended = settingsOf({ bounds, weight_bounds: { f0: ['20%', 1], f1: [0, 0.3] } });
  expect((await optimizeFundOfFunds(funds, mended)).weights).toEqual(
    [0.2, 0, 0, 0.8].map((x) => expect.closeTo(x, 12)),
  );
});

test('caps that sum to less than 100% are all named', async () => {
  const message = await complaint({ weight_bounds: Object.fromEntries(funds.map(({ name }) => [name, [0, 0.2]])) });
  expect(message.match(/at most 20%/g)).toHaveLength(4);
  expect(message).toContain('raise optimize.weight_bounds.f3 to 40%');
});

test('the attainable limit counts a short position that the study allows', async () => {
  const weight_bounds = { f0: [-0.2, 1], f3: [0, 2] };
  expect(await complaint({ bounds: { equity: [1, 2] }, weight_bounds })).toContain('to 90%');
});

test('bounds that leave one blend give exactly that blend', async () => {
  const settings = settingsOf({ weight_bounds: { f0: [0.3, 0.3], f2: [0.7, 0.7] } });
  expect((await optimizeFundOfFunds(funds, settings)).weights).toEqual([0.3, 0, 0.7, 0]);
});

test('a misspelt asset or strategy is met with a suggestion', async () => {
  expect(await complaint({ bounds: { equty: [0, 1] } })).toBe(
    'optimize.bounds: there is no asset "equty". Did you mean "equity"?',
  );
  expect(await complaint({ weight_bounds: { F2: [0, 1] } })).toBe(
    'optimize.weight_bounds: there is no strategy "F2". Did you mean "f2"?',
  );
});
