import { expect, it } from 'vitest';
import { curveOf, type MarketModel } from '../../../finance/markets/index.js';
import { readerOf } from '../../../finance/markets/parameters.js';
import { expectMean } from '../expectations.js';
import { simulated } from '../models.js';
import { paperModel } from './fixtures.js';

function price(model: MarketModel, kind: 'real' | 'nominal', maturity: number, state?: (name: string) => number) {
  const { constant = NaN, loadings = {} } = curveOf(model)?.logPrice(kind, maturity) ?? {};
  const rate = state ?? ((name: string) => readerOf(model.parameters).required(name, 'start'));
  return Math.exp(Object.entries(loadings).reduce((sum, [name, loading]) => sum + loading * rate(name), constant));
}

it.each([
  ['paper', 1, 0.9971707549, 0.9808713554],
  ['paper', 10, 0.8960169291, 0.6282417946],
  ['paper', 20, 0.7714973192, 0.3523269973],
  ['consistent', 1, 0.9971761711, 0.9808526054],
  ['consistent', 10, 0.8982685298, 0.6284502243],
  ['consistent', 20, 0.778182654, 0.3535494103],
])('gives the closed-form %s prices at %d years', (pricing, maturity, real, nominal) => {
  const model = paperModel({}, { pricing });
  expect(price(model, 'real', maturity)).toBeCloseTo(real, 9);
  expect(price(model, 'nominal', maturity)).toBeCloseTo(nominal, 9);
});

it.each([
  ['paper', 1777.1472979],
  ['consistent', 1782.6723927],
])('values twenty indexed payments of 100 in %s pricing', (pricing, value) => {
  const model = paperModel({}, { pricing });
  const prices = Array.from({ length: 20 }, (_, year) => price(model, 'real', year + 1));
  expect(100 * prices.reduce((sum, each) => sum + each)).toBeCloseTo(value, 6);
});

it('prices a bond that is due at 1', () => {
  expect(price(paperModel(), 'nominal', 0)).toBe(1);
});

it('loads the target by its limit when the two real speeds are equal', () => {
  const loadings = curveOf(paperModel({ 'real_rate speed': 0.1 }))?.logPrice('real', 30).loadings;
  expect(loadings?.real_target).toBeCloseTo(30 * Math.exp(-3) + Math.expm1(-3) / 0.1, 12);
});

it('prices random walks when the speeds are tiny', () => {
  const model = paperModel({ 'real_rate speed': 1e-13, 'real_target speed': 1e-13, 'inflation speed': 1e-13 });
  const variance = 0.01 ** 2 + 0.04 ** 2 - 2 * 0.3 * 0.01 * 0.04;
  expect(Math.log(price(model, 'nominal', 20))).toBeCloseTo(-0.01 * 20 + (variance * 20 ** 3) / 6, 10);
});

it('prices a risk premium as a target that is higher for ever', () => {
  const premium = paperModel({ 'real_rate risk_premium': 0.003 });
  const higher = paperModel({ 'real_target mean': 0.031, 'real_target start': 0.01 });
  expect(price(premium, 'real', 15)).toBeCloseTo(price(higher, 'real', 15), 13);
});

it.each([
  ['monthly', {}],
  ['quarterly, with noisy prices', { 'model steps_per_year': 4, 'prices volatility': 0.03 }],
  ['with equal speeds', { 'real_target speed': 1, 'inflation correlation.real_target': 0.4 }],
])('has prices that are discounted expectations of a simulation: %s', (_, changes) => {
  const model = paperModel(changes);
  const at = simulated(model, 20000, 20);
  for (const year of [1, 10, 20]) {
    const [bank, prices] = [at('bank', year), at('prices', year)];
    expectMean(
      bank.map((log) => Math.exp(-log)),
      price(model, 'nominal', year),
    );
    expectMean(
      bank.map((log, i) => Math.exp(prices[i] - log)),
      price(model, 'real', year),
    );
  }
  const yields = at('bond_yield', 5);
  expectMean(
    at('bank', 5).map((log, i) => Math.exp(-log - 10 * yields[i])),
    price(model, 'nominal', 15),
  );
  expect(Math.exp(-10 * yields[7])).toBeCloseTo(
    price(model, 'nominal', 10, (name) => at(name, 5)[7]),
    6,
  );
});
