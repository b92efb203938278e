import { describe, expect, it } from 'vitest';
import { startingRates } from '../../../finance/liabilities/basis.js';
import { marketBlock } from '../../../finance/markets/index.js';
import { shockedModel } from '../../../finance/stress.js';
import { withRows } from '../../../numerics/rows.js';
import { expectMean } from '../expectations.js';
import { simulated } from '../models.js';
import { paperModel } from './fixtures.js';

const decay = (speed: number, years: number) => -Math.expm1(-speed * years) / speed;

describe.each([12, 4])('in %d steps a year', (steps) => {
  const at = simulated(paperModel({ 'model steps_per_year': steps }), 40000, 3 * steps, steps);

  it.each([1, 3 * steps])('the rates have their continuous-time moments after %d of them', (period) => {
    const t = period / steps;
    const inflation = at('inflation', period).map((rate) => rate - 0.048 + 0.038 * Math.exp(-0.4 * t));
    const target = at('real_target', period).map((rate) => rate - 0.028 + 0.021 * Math.exp(-0.1 * t));
    const realMean = 0.028 * (1 - Math.exp(-t)) - (0.021 * (Math.exp(-0.1 * t) - Math.exp(-t))) / 0.9;
    const real = at('real_rate', period).map((rate) => rate - realMean);
    const prices = at('prices', period).map((log) => log - 0.048 * t + 0.038 * decay(0.4, t));
    const expectProduct = (x: Float64Array, y: Float64Array, expected: number) =>
      expectMean(
        x.map((value, i) => value * y[i]),
        expected,
      );

    for (const deviations of [inflation, target, real, prices]) expectMean(deviations, 0);
    expectProduct(inflation, inflation, 0.04 ** 2 * decay(0.8, t));
    expectProduct(target, target, 0.0165 ** 2 * decay(0.2, t));
    expectProduct(real, inflation, -0.3 * 0.01 * 0.04 * decay(1.4, t));
    expectProduct(prices, prices, 0.1 ** 2 * (t - 2 * decay(0.4, t) + decay(0.8, t)));
    expectProduct(prices, inflation, (0.04 * decay(0.4, t)) ** 2 / 2);
  });
});

it('follows its expected path when the rates have no risk', () => {
  const model = paperModel({ 'real_rate volatility': 0, 'real_target volatility': 0, 'inflation volatility': 0 });
  const at = simulated(model, 2, 10);
  expect(at('bank')[1]).toBeCloseTo(10 * at('bond_yield', 0)[1], 6);
  expect(at('prices')[1]).toBeCloseTo(0.48 - 0.038 * decay(0.4, 10), 6);
});

it.each([1, 0.3, 0])('grows equity as the chain of regimes implies, from a chance of %d of the first', (start) => {
  const at = simulated(paperModel({ 'equity start.regime1': start }), 40000, 24, 12);
  for (const power of [1, 2]) {
    const moment = (drift: number, volatility: number) =>
      Math.exp(power * drift + (power * (power - 1) * volatility ** 2) / 2);
    let [calm, wild] = [start, 1 - start];
    for (let month = 1; month <= 24; month++) {
      [calm, wild] = [calm * moment(0.008, 0.039), wild * moment(-0.011, 0.113)];
      [calm, wild] = [0.989 * calm + 0.059 * wild, 0.011 * calm + 0.941 * wild];
      if (month !== 1 && month !== 24) continue;
      const bank = at('bank', month);
      expectMean(
        at('equity', month).map((log, i) => Math.exp(power * (log - bank[i]))),
        calm + wild,
      );
    }
  }
});

it('reaches its views in the long run', () => {
  const views = { short_rate: 0.03, bond_yield: 0.045, prices: 0.02, equity: 0.07 };
  const model = paperModel({ 'prices volatility': 0.01 }, { views });
  const at = simulated(model, 4000, 120);
  for (const rate of ['short_rate', 'bond_yield'] as const) expectMean(at(rate), views[rate]);
  for (const [index, growth] of Object.entries({ prices: Math.log(1.02), equity: Math.log(1.07), bank: 0.03 })) {
    const earlier = at(index, 70);
    expectMean(
      at(index).map((log, i) => (log - earlier[i]) / 50),
      growth,
    );
    expect(withRows(() => marketBlock(model).growth(index))).toBeCloseTo(growth, 12);
  }
});

it('passes a stress on inflation to the short rate and the yield', () => {
  const stressed = startingRates(shockedModel(paperModel(), { inflation: 0.02 }));
  expect(stressed.short_rate).toBeCloseTo(0.03, 15);
  expect(stressed.bond_yield).toBeCloseTo((-Math.log(0.6284502243) + 0.02 * decay(0.4, 10)) / 10, 10);
});
