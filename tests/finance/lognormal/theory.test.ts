import { expect, it } from 'vitest';
import { theoryOf, twoFunds } from '../../../finance/markets/lognormal/theory.js';
import { mapValues } from '../../../schemas/records.js';
import { expectMean, refusal } from '../expectations.js';
import { simulated } from '../models.js';
import { paperModel } from '../regime-switching/fixtures.js';
import { COMPLETE, EXAMPLE, example, lognormal } from './fixtures.js';

const investor = { riskAversion: 4, years: 10, fundingRatio: 1.1 };
const near = (values: Record<string, number>) => mapValues(values, (value) => expect.closeTo(value, 9));

const payoff = (theory: Record<string, number>, equity: number, bonds: number, own: number) =>
  theory.payoff_floor +
  theory.payoff_scale *
    Math.exp(
      theory['payoff_loading.equity'] * equity +
        theory['payoff_loading.bonds'] * bonds -
        theory.unhedgeable_volatility * own,
    );

it('gives the two funds of the worked example', () => {
  expect(twoFunds(example())).toEqual({
    performance: near({ equity: 0.95703125, bonds: 1.953125 }),
    hedge: near({ equity: -0.03125, bonds: 0.875 }),
  });
});

it('matches the worked example of Theorem 1', () => {
  const theory = theoryOf(example(), investor);
  expect(theory).toMatchObject(
    near({
      'weight.equity': 0.2158203125,
      'weight.bonds': 1.14453125,
      drift: 0.0176222656,
      volatility: 0.0732884125,
      mean: 1.3119739512,
      median: 1.2772085536,
      deficit_probability: 0.1455431523,
      utility_factor: 0.8135104681,
      utility: -0.2037341518,
      complete_utility_factor: 0.7975015631,
      certainty_equivalent: 1.1783427568,
      complete_certainty_equivalent: 1.1861751939,
      completion_gain: 1.0066469939,
      complete_market: 0,
    }),
  );
  expect(payoff(theory, 1, -0.5, 0.8)).toBeCloseTo(1.2961464966, 9);
});

it('matches the worked example of Theorem 2', () => {
  const theory = theoryOf(example(COMPLETE), { ...investor, floor: 0.9 });
  expect(theory).toMatchObject(
    near({
      'weight.equity': 0.013671875,
      'weight.bonds': 0.9240056818,
      performance_share: 0.0454545455,
      multiplier: 0.7275390625,
      mean: 1.1325638993,
      sd: 0.0455920347,
      utility: -33.2292317942,
      completion_gain: 1,
      complete_market: 1,
    }),
  );
  expect(payoff(theory, 1, -0.5, 0)).toBeCloseTo(1.1391348971, 9);
});

it.each([
  ['unhedgeable risk', {}],
  ['a liability that outgrows its hedge', { ...COMPLETE, 'liability drift': 0.05 }],
])('claims no optimum above a floor with %s', (_, changes) => {
  const theory = theoryOf(example(changes), { ...investor, floor: 0.9 });
  expect(theory.complete_market).toBe(0);
  for (const name of ['weight.equity', 'mean', 'utility', 'completion_gain']) expect(theory).not.toHaveProperty([name]);
});

it('takes logarithmic utility as the limit at a risk aversion of 1', () => {
  const [at, beside] = [1, 1 + 1e-11].map((riskAversion) => theoryOf(example(), { ...investor, riskAversion }));
  expect(at.certainty_equivalent).toBeCloseTo(beside.certainty_equivalent, 9);
  expect(at.utility).toBeCloseTo(Math.log(at.median), 12);
});

it('has no deficit above a floor of 1', () => {
  expect(theoryOf(example(COMPLETE), { ...investor, floor: 1 }).deficit_probability).toBe(0);
});

it("gives Merton's weight without a liability", () => {
  const rows = EXAMPLE.filter(({ factor }) => factor === 'equity' || factor === 'short_rate');
  const model = lognormal({ indices: ['equity'], liability: undefined }, undefined, rows);
  expect(theoryOf(model, investor)['weight.equity']).toBeCloseTo(0.05 / 0.2 ** 2 / 4, 12);
});

it('refuses a floor above the funding ratio, and another market', () => {
  expect(() => theoryOf(example(), { ...investor, floor: 1.2 })).toThrow(refusal(/not above the floor of 1.2/));
  expect(() => twoFunds(paperModel())).toThrow(refusal(/market.model to lognormal/));
});

it.each([
  ['Theorem 1', {}, 0],
  ['Theorem 2', COMPLETE, 0.9],
])('is what monthly trading by %s achieves', (_, changes, floor) => {
  const model = example(changes);
  const { performance, hedge } = twoFunds(model);
  const at = simulated(model, 10000, 120, 12);
  const wealth = new Float64Array(10000).fill(1.1);
  for (let month = 0; month < 120; month++) {
    const liability = at('liability', month);
    const moves = ['equity', 'bonds'].map((name) => ({ name, from: at(name, month), to: at(name, month + 1) }));
    for (let i = 0; i < wealth.length; i++) {
      const share = (1 - (floor * Math.exp(liability[i])) / wealth[i]) / 4;
      const cash = Math.exp(0.03 / 12);
      let growth = cash;
      for (const { name, from, to } of moves) {
        growth += (share * performance[name] + (1 - share) * hedge[name]) * (Math.exp(to[i] - from[i]) - cash);
      }
      wealth[i] *= growth;
    }
  }
  const ratios = at('liability').map((log, i) => wealth[i] / Math.exp(log));
  const theory = theoryOf(model, { ...investor, floor });
  expectMean(ratios, theory.mean);
  expectMean(
    ratios.map((ratio) => (ratio - theory.mean) ** 2),
    theory.sd ** 2,
  );
  expectMean(
    ratios.map((ratio) => Number(ratio < theory.median)),
    0.5,
  );
  expectMean(
    ratios.map((ratio) => (ratio - floor) ** -3 / -3),
    theory.utility,
  );
});
