import { describe, expect, it } from 'vitest';
import { basisOf, startingRates } from '../../../finance/liabilities/basis.js';
import { valueToday } from '../../../finance/liabilities/claims.js';
import { realisedPensions, reindexed } from '../../../finance/liabilities/roll.js';
import { payment, scheduleOf } from '../../../finance/liabilities/schedule.js';
import { shockedModel, shockReturns } from '../../../finance/stress.js';
import { mapValues, sum } from '../../../schemas/records.js';
import { expectNear, MODELS, pathOf, range, statesOf, total, zeroPrice } from '../assets/markets.js';
import { refusal } from '../expectations.js';
import { paperModel } from '../regime-switching/fixtures.js';
import { basisFor, plainClaims, projected, scheduleFor } from './plan.js';

const indexation = { accrued: { wages: 0.8, prices: 0.2 }, in_payment: { wages: 0.2, prices: 0.8 } };
/** The monthly drifts of data/fund-of-funds-parameters.csv. */
const DRIFTS = { wages: 12 * 0.002, prices: 12 * 0.003 };
const EXACT = 1e-12;

const grown = (basket, logGrowth) =>
  Math.exp(sum(Object.entries(basket).map(([index, weight]) => weight * logGrowth(index))));
const along = (at) => (basket, period) =>
  grown(indexation[basket], (index) => at(period + 1)[index] - at(period)[index]);
const yearTotals = (schedule) =>
  range(schedule.years).map((year) => total(year + 1, (retired) => payment(schedule, year, retired)));

describe.each([1, 4, 12])('with %i periods a year', (periodsPerYear) => {
  /** The first years, where periods and years differ most, and the last payments. */
  const times = [...range(14), ...[-1, 0, 1].map((offset) => 24 * periodsPerYear + offset)];
  const presentValue = (claims, now, price) =>
    sum(claims.slice(now).map((claim, i) => claim * price((i + 1) / periodsPerYear)));
  const expectValues = (liability, scenario, plain) => {
    const path = pathOf(liability, scenario);
    expectNear(
      times.map((time) => path[time]),
      times.map(plain),
      EXACT,
    );
  };

  it('claims equal a projection of each cohort, and stop when the last has died', () => {
    const { factors, claim } = projected(MODELS['veqc-garch'], { indexation }, 25, periodsPerYear);
    for (const scenario of [0, 69]) {
      const plain = plainClaims(along(statesOf(factors, scenario)), periodsPerYear);
      expectNear(pathOf(claim, scenario), [...plain, ...Array(periodsPerYear).fill(0)], EXACT);
    }
  });

  it.each([
    { valuation: { rate: 0.05 }, rate: () => 0.05 },
    { valuation: { rate: -0.01, growth: { wages: 0.04 } }, rate: () => -0.01 },
    { valuation: { spread: 0.005 }, rate: (state) => state.bond_yield + 0.005 },
    { valuation: { rate: 'short_rate' }, rate: (state) => state.short_rate },
  ])('the value at $valuation is the sum of the claims then expected', ({ valuation, rate }) => {
    const { factors, liability } = projected(MODELS['veqc-garch'], { indexation, valuation }, 25, periodsPerYear);
    const drifts = { ...DRIFTS, ...mapValues(valuation.growth ?? {}, (yearly) => Math.log(1 + yearly)) };
    const at = statesOf(factors, 69);
    expectValues(liability, 69, (now) => {
      const growth = (basket, period) =>
        period < now ? along(at)(basket, period) : grown(indexation[basket], (index) => drifts[index] / periodsPerYear);
      return presentValue(plainClaims(growth, periodsPerYear), now, (years) => (1 + rate(at(now))) ** -years);
    });
  });

  it.each([0, 0.6, 1])('on the curve, a share of %d in prices is valued on real bonds', (share) => {
    const given = { indexation: { prices: share, none: 1 - share }, valuation: { spread: 0.01 } };
    const { factors, liability } = projected(MODELS['regime-switching'], given, 25, periodsPerYear);
    const at = statesOf(factors, 69);
    expectValues(liability, 69, (now) => {
      const growth = (_, period) => (period < now ? Math.exp(share * (at(period + 1).prices - at(period).prices)) : 1);
      const price = (years) =>
        (zeroPrice('real', years, at(now)) ** share * zeroPrice('nominal', years, at(now)) ** (1 - share)) /
        1.01 ** years;
      return presentValue(plainClaims(growth, periodsPerYear), now, price);
    });
  });

  it('history pays the claims that a scenario with the same indices does', () => {
    const { factors, claim } = projected(MODELS['veqc-garch'], { indexation }, 25, periodsPerYear);
    const trajectory = mapValues(factors, (paths) => pathOf(paths, 3));
    const pensions = realisedPensions(scheduleFor(), indexation, trajectory, periodsPerYear);
    const paid = range(claim.times).map((period) => pensions.claim(period + 1));
    expectNear(paid, pathOf(claim, 3), EXACT);
  });

  it('a schedule rolled forward by whole years is worth what the scenario says', () => {
    const [model, given] = [MODELS['veqc-garch'], { indexation }];
    const { factors, liability } = projected(model, given, 25, periodsPerYear);
    const trajectory = mapValues(factors, (paths) => pathOf(paths, 3));
    const pensions = realisedPensions(scheduleFor(), indexation, trajectory, periodsPerYear);
    const basis = basisOf(basisFor(given, periodsPerYear), model);
    const rolled = range(26).map((year) => {
      const time = year * periodsPerYear;
      return valueToday(pensions.remaining(time), basis, { bond_yield: trajectory.bond_yield[time] }).liability;
    });
    const simulated = pathOf(liability, 3).filter((_, time) => time % periodsPerYear === 0);
    expectNear(rolled, simulated, EXACT);
  });
});

it.each([
  ['year', 1, 'curve'],
  ['quarter', 4, 'curve'],
  ['year', 1, 0.04],
  ['quarter', 4, 0.04],
])('claims that are paid each %s fall only then, though the steps are monthly', (paid, perYear, rate) => {
  const { claim, liability } = projected(MODELS.lognormal, { paid, valuation: { rate } }, 24, 12);
  const [plain, apart] = [plainClaims(() => 1, perYear), 12 / perYear];
  const claims = range(288).map((month) => ((month + 1) % apart === 0 ? plain[(month + 1) / apart - 1] : 0));
  const monthly = (rate === 'curve' ? Math.exp(0.03) : 1 + rate) ** (1 / 12);
  const values = range(289).map((now) => total(288 - now, (i) => claims[now + i] / monthly ** (i + 1)));
  expectNear(pathOf(claim, 0), claims, EXACT);
  // The curve's rate is stored to seven digits.
  expectNear(pathOf(liability, 0), values, 1e-7);
});

it('a schedule rolled into a year still owes all that it has not paid', () => {
  const pensions = realisedPensions(scheduleFor(), { accrued: {}, in_payment: {} }, {}, 12);
  const plain = plainClaims(() => 1, 12);
  const months = [1, 7, 18, 100, 287, 288, 300];
  const owed = months.map((month) => sum(yearTotals(pensions.remaining(month))));
  expectNear(
    owed,
    months.map((month) => sum(plain.slice(month))),
    EXACT,
  );
  expect(yearTotals(pensions.remaining(7))[0]).toBeCloseTo(sum(plain.slice(7, 19)), 10);
});

it.each([0.8, 30])('multiplies mortality by %d, up to certain death', (factor) => {
  const plain = plainClaims(() => 1, 1, factor).map((claim) => 2 * claim);
  expectNear(yearTotals(scheduleFor({ scale: 2 }, factor)), plain, EXACT);
});

it('refuses members beyond the last age, and a life table that ends too soon', () => {
  expect(() => scheduleFor({ max_age: 70 })).toThrow(refusal(/aged 75.*Raise liabilities.max_age/));
  expect(() => scheduleFor({ max_age: 100 })).toThrow(refusal(/covers ages 50 to 89.*need 54 to 99/));
});

it.each([
  ['paper', 1777.1472979],
  ['consistent', 1782.6723927],
])("values Martellini's twenty indexed payments with %s pricing at %d", (pricing, value) => {
  const model = paperModel({}, { pricing });
  const schedule = scheduleOf(20, (_, retired) => (retired === 0 ? 100 : 0));
  const basis = basisOf(basisFor({ indexation: { prices: 1 } }, 1), model);
  expect(valueToday(schedule, basis, startingRates(model)).liability).toBeCloseTo(value, 6);
});

describe.each([
  ['veqc-garch', { indexation }, { rates: { bond_yield: -0.01 }, indices: { wages: 0.1 } }],
  ['regime-switching', { indexation: { prices: 1 } }, { rates: { real_target: -0.01 }, indices: { prices: 0.1 } }],
  ['lognormal', { indexation: { liability: 1 } }, { rates: { short_rate: -0.01 }, indices: { liability: 0.1 } }],
])('the matching portfolio under %s', (name, given, shock) => {
  const model = MODELS[name];

  it.each([1, 12])('pays every claim and stays worth the liability, with %i periods a year', (periodsPerYear) => {
    const { claim, liability, matching } = projected(model, given, 26, periodsPerYear);
    for (const scenario of range(claim.scenarios)) {
      const [claims, values, returns] = [claim, liability, matching].map((paths) => pathOf(paths, scenario));
      const wealth = [values[0]];
      for (const [period, gross] of returns.entries()) wealth.push(wealth[period] * gross - claims[period]);
      expectNear(wealth, values, EXACT);
    }
  });

  it('gains in a shock what the liability does', () => {
    const [schedule, basis] = [scheduleFor(), basisFor(given, 1)];
    const { matching } = shockReturns(shock, model, { matching: { type: 'matching' } }, { schedule, basis });
    const jumped = reindexed(schedule, basis.indexation, (index) => Math.log(1 + (shock.indices[index] ?? 0)));
    const start = (...world) => pathOf(projected(...world).liability, 0)[0];
    expect(matching).toBeGreaterThan(1.05);
    expect(matching).toBeCloseTo(
      start(shockedModel(model, shock.rates), given, 1, 1, jumped) / start(model, given, 1, 1),
      7,
    );
  });
});

it('the matching portfolio earns the discount rate once nothing is owed', () => {
  const { matching } = projected(MODELS.lognormal, {}, 26, 1);
  expectNear(pathOf(matching, 0), Array(26).fill(Math.exp(0.03)), 1e-8);
});

it('a jump in the indices raises each pension by its own basket', () => {
  const jump = (index) => Math.log(index === 'wages' ? 1.2 : 0.9);
  const inPayment = { ...scheduleOf(2, () => 1), outstanding: 1 };
  const after = reindexed(inPayment, indexation, jump);
  const [accrued, paid] = [1.2 ** 0.8 * 0.9 ** 0.2, 1.2 ** 0.2 * 0.9 ** 0.8];
  expectNear([payment(after, 1, 0), payment(after, 1, 1), after.outstanding], [paid, accrued, paid], EXACT);
});
