import { expect, it } from 'vitest';
import { completeHistory, curveOf } from '../../../finance/markets/index.js';
import { bondYield } from '../../../finance/markets/regime-switching/curve.js';
import { evolve, type Structure } from '../../../finance/markets/regime-switching/economy.js';
import { filterRegimes } from '../../../finance/markets/regime-switching/hamilton.js';
import { observationsOf } from '../../../finance/markets/regime-switching/infer.js';
import { filterRates } from '../../../finance/markets/regime-switching/kalman.js';
import { readEconomy } from '../../../finance/markets/regime-switching/table.js';
import { dot, mappedCovariance, multiply, squareMatrix } from '../../../numerics/matrix.js';
import { sum } from '../../../schemas/records.js';
import { mean } from '../expectations.js';
import { simulatedHistory } from '../models.js';
import { fittedEconomy, PAPER, paperModel, usHistory } from './fixtures.js';

const density = (x: number, variance: number) => Math.exp((-x * x) / 2 / variance) / Math.sqrt(2 * Math.PI * variance);

const model = paperModel({ 'prices volatility': 0.007, 'real_rate risk_premium': 0.01 });
const structure = model.structure as Structure;
const { rates, regimes } = readEconomy(structure, model.parameters);

it('has the likelihood of returns that summing over every path of regimes gives', () => {
  const returns = [0.01, -0.15, 0.07, 0.02, -0.03, 0.11];
  const move = (from: number, to: number) => (from === to ? regimes[from].stay : 1 - regimes[from].stay);
  const paths = Array.from({ length: 2 ** 7 }, (_, bits) => {
    const regime = (t: number) => (bits >> t) & 1;
    return returns.reduce((chance, value, t) => {
      const { drift, volatility } = regimes[regime(t)];
      return chance * density(value - drift + volatility ** 2 / 2, volatility ** 2) * move(regime(t), regime(t + 1));
    }, [0.059, 0.011][regime(0)] / 0.07);
  });
  const { logDensities, firstRegime } = filterRegimes(regimes, Float64Array.from(returns));
  expect(sum([...logDensities])).toBeCloseTo(Math.log(sum(paths)), 12);
  expect(firstRegime).toBeCloseTo(sum(paths.slice(0, 64)) / sum(paths), 12);
});

it('puts a return far beyond both regimes in the wilder one', () => {
  expect(filterRegimes(regimes, Float64Array.of(-9)).firstRegime).toBeCloseTo(0.059, 12);
});

it('filters the rates as a textbook Kalman filter on the whole state does', () => {
  const observations = observationsOf(structure, usHistory({ from: '2020-01' }));
  const bond = bondYield(structure, rates);
  const { propagator, covariance } = evolve(rates, 1 / 12);
  const [short, long, noise] = [[1, 0, 1, 0, 0, 0], [...bond.loadings, 0, 0, bond.constant], 0.007 ** 2 / 12];
  let state = [0, 0, 0.048, 0, 0, 1];
  let spread = squareMatrix(6, (i, j) => (i === j ? ([1e4, 1e4, 0.002][i] ?? 0) : 0));
  function observe(weights: number[], value: number, error = 0) {
    const gain = multiply(spread, weights);
    const [surprise, variance] = [value - dot(weights, state), dot(weights, gain) + error];
    state = state.map((entry, i) => entry + (gain[i] * surprise) / variance);
    spread = spread.map((row, i) => row.map((entry, j) => entry - (gain[i] * gain[j]) / variance));
    return Math.log(density(surprise, variance));
  }
  observe(short, observations.shortRate[0]);
  observe(long, observations.bondYield[0]);

  const { inflation, logDensities } = filterRates(rates, bond, observations);
  const restarted = propagator.map((row) => row.with(3, 0).with(4, 0));
  for (const [t, growth] of observations.priceGrowth.entries()) {
    state = multiply(restarted, state);
    spread = mappedCovariance(restarted, spread).map((row, i) => row.map((entry, j) => entry + covariance[i][j]));
    const logDensity =
      observe(short, observations.shortRate[t + 1]) +
      observe(long, observations.bondYield[t + 1]) +
      observe([0, 0, 0, 0, 1, -noise / 2], growth, noise);
    expect(logDensities[t]).toBeCloseTo(logDensity, 5);
    expect(inflation[t + 1]).toBeCloseTo(state[2], 7);
  }
});

it.each(['consistent', 'paper'])("infers a state whose %s curve gives back each date's rates", (pricing) => {
  const history = usHistory();
  const given = fittedEconomy({ pricing, maturity: 7 }, history, PAPER);
  const { series } = completeHistory(given, history);
  for (const [name, maturity] of [
    ['short_rate', 1e-9],
    ['bond_yield', 7],
  ] as const) {
    const { constant = NaN, loadings = {} } = curveOf(given)?.logPrice('nominal', maturity) ?? {};
    const logPrice = (t: number) =>
      constant + sum(Object.keys(loadings).map((rate) => loadings[rate] * series[rate][t]));
    expect(Math.max(...series[name].map((rate, t) => Math.abs(rate + logPrice(t) / maturity)))).toBeLessThan(1e-9);
  }
  for (const name of ['real_rate', 'real_target', 'inflation'])
    expect(series[name].at(-1)).toBe(given.value(name, 'start'));
});

it('infers nothing from later rows', () => {
  const [early, late] = ['2008-12', '2022-09'].map((to) => completeHistory(model, usHistory({ to })).series);
  for (const name of ['real_rate', 'real_target', 'inflation', 'bank']) {
    expect(late[name].slice(0, early[name].length)).toEqual(early[name]);
  }
});

it('tracks the hidden factors of a simulated history', () => {
  const { history, truth } = simulatedHistory(model, 600);
  const { series } = completeHistory(model, history);
  for (const name of ['real_rate', 'real_target', 'inflation']) {
    expect(Math.sqrt(mean(truth(name).map((rate, t) => (rate - series[name][t]) ** 2)))).toBeLessThan(0.01);
  }
  expect(Math.log(series.bank[600])).toBeCloseTo(truth('bank')[600], 1);
});
