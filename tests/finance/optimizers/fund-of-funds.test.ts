import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blend } from '../../../finance/optimizers/blend.js';
import { type Fund, optimizeFundOfFunds } from '../../../finance/optimizers/fund-of-funds.js';
import { riskStatistics } from '../../../finance/risk/statistics.js';
import { EVERY_MEASURE, normalDraws, sample } from '../risk/samples.js';
import { makeFunds, settingsOf, solveFullProgramme } from './funds.js';

const LINEAR_MEASURES = EVERY_MEASURE.filter(({ risk }) => risk !== 'entropic');
const near = (values: readonly number[], digits: number) => values.map((value) => expect.closeTo(value, digits));
const fundOf = (name: string, outcomes: Float64Array): Fund => ({ name, outcomes, allocation: {} });
const blendOf = (funds: Fund[], weights: number[]) =>
  blend(
    funds.map((fund) => fund.outcomes),
    weights,
  );

describe.each(LINEAR_MEASURES)('against the full programme, $risk', (measure) => {
  test.each([
    ['no bounds', {}],
    ['bounds on assets', { bounds: { equity: [0.7, 0.8], bonds: [0.25, 1] } }],
    ['bounds on funds', { weight_bounds: { f0: [0.3, 0.4], f5: [0, 0.02] } }],
    ['a short position', { weight_bounds: { f0: [-0.5, -0.1], f7: [0, 1.5] } }],
  ])('has the same weights with %s', async (_, bounds) => {
    const [funds, settings] = [makeFunds(8, 410), settingsOf({ ...measure, ...bounds })];
    const found = await optimizeFundOfFunds(funds, settings);
    const oracle = await solveFullProgramme(funds, settings);
    expect(found.objective).toBeCloseTo(oracle.objective, 7);
    expect(found.weights).toEqual(near(oracle.weights, 6));
  });

  test('brackets the optimum within its gap, whatever the shape of the problem', async () => {
    const sizes = [fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 120 })] as const;
    const confidences = fc.constantFrom(0.2, 0.75, 0.975, 0.999);
    const property = fc.asyncProperty(...sizes, fc.nat(1e6), confidences, async (count, size, seed, confidence) => {
      const [funds, settings] = [makeFunds(count, size, seed), settingsOf({ ...measure, confidence })];
      const { objective, gap } = await optimizeFundOfFunds(funds, settings);
      const oracle = await solveFullProgramme(funds, settings);
      expect(objective).toBeGreaterThanOrEqual(oracle.objective - 1e-10);
      expect(objective - gap).toBeLessThanOrEqual(oracle.objective + 1e-10);
      expect(gap).toBeLessThan(1e-6);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test('has the same optimum with gains and losses of 3e10 beside outcomes of 100', async () => {
    const [funds, settings] = [makeFunds(6, 400), settingsOf(measure)];
    funds[5].outcomes[7] = 3e10;
    funds[4].outcomes[9] = -3e10;
    const { objective } = await optimizeFundOfFunds(funds, settings);
    expect(objective / (await solveFullProgramme(funds, settings)).objective).toBeCloseTo(1, 8);
  });
});

describe.each(EVERY_MEASURE)('$risk', (measure) => {
  const funds = makeFunds(10, 1000);
  const settings = settingsOf(measure);

  test('reports the objective that the risk table gives for the blend', async () => {
    const { weights, objective } = await optimizeFundOfFunds(funds, settings);
    expect(riskStatistics(blendOf(funds, weights), settings, 0).at(-1)?.value).toBe(objective);
  });

  test('gives weights that sum to 1, free of dust, and the same bits every time', async () => {
    const found = await optimizeFundOfFunds(funds, settings);
    expect(found.weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 15);
    expect(found.weights.filter((weight) => weight !== 0 && weight < 1e-9)).toEqual([]);
    expect(await optimizeFundOfFunds(funds, settings)).toEqual(found);
  });

  test.each([1e9, 1e-9])('gives the same weights when money is multiplied by %d', async (unit) => {
    const amounts = Object.entries(measure).filter(([key]) => key === 'target' || key === 'risk_tolerance');
    const converted = await optimizeFundOfFunds(
      funds.map((fund) => ({ ...fund, outcomes: fund.outcomes.map((x) => x * unit) })),
      settingsOf({ ...measure, ...Object.fromEntries(amounts.map(([key, amount]) => [key, Number(amount) * unit])) }),
    );
    const { weights } = await optimizeFundOfFunds(funds, settings);
    // A smooth minimum is flat, so a gap of 1e-9 fixes its weights only to about the square root of that.
    expect(converted.weights).toEqual(near(weights, measure.risk === 'entropic' ? 4 : 9));
  });

  test('gains nothing from a duplicate of each fund', async () => {
    const twice = [...funds, ...funds.map((fund) => ({ ...fund, name: `${fund.name} again` }))];
    const { objective } = await optimizeFundOfFunds(funds, settings);
    expect((await optimizeFundOfFunds(twice, settings)).objective).toBeCloseTo(objective, 6);
  });

  test('puts everything in a lone fund, even one that always ends with nothing', async () => {
    expect((await optimizeFundOfFunds(funds.slice(0, 1), settings)).weights).toEqual([1]);
    expect((await optimizeFundOfFunds([fundOf('spent', new Float64Array(9))], settings)).weights).toEqual([1]);
  });
});

test('entropic risk finds the bet that a coin toss gives in closed form', async () => {
  const funds = [fundOf('cash', Float64Array.of(100, 100)), fundOf('bet', Float64Array.of(130, 90))];
  const { weights } = await optimizeFundOfFunds(funds, settingsOf({ risk: 'entropic', risk_tolerance: 10 }));
  expect(weights[1]).toBeCloseTo((10 * Math.log(30 / 10)) / (30 + 10), 4);
});

test('at the entropic optimum every fund held has the same marginal utility', async () => {
  const funds = makeFunds(8, 500);
  const { weights } = await optimizeFundOfFunds(funds, settingsOf({ risk: 'entropic', risk_tolerance: 20 }));
  const utilities = blendOf(funds, weights).map((wealth) => Math.exp(-wealth / 20));
  const marginals = funds.map(({ outcomes }) => outcomes.reduce((sum, x, i) => sum + x * utilities[i], 0));
  const ofHeld = marginals.filter((_, j) => weights[j] > 0);
  expect(ofHeld.length).toBeGreaterThan(2);
  expect(Math.min(...ofHeld) / Math.max(...marginals)).toBeCloseTo(1, 3);
});

test.each([1, 1e9])('of the blends that always meet a target, the richest is chosen, in units of %d', async (unit) => {
  const funds = [
    fundOf('cash', Float64Array.of(100 * unit, 100 * unit)),
    fundOf('bonds', Float64Array.of(110 * unit, 95 * unit)),
    fundOf('equity', Float64Array.of(200 * unit, 55 * unit)),
  ];
  const { weights } = await optimizeFundOfFunds(funds, settingsOf({ risk: 'expected-shortfall', target: 82 * unit }));
  expect(weights).toEqual(near([0.6, 0, 0.4], 9));
});

test('a speck of weight stays where it is worth money', async () => {
  const funds = [fundOf('plain', Float64Array.of(100, 100, 97)), fundOf('lottery', Float64Array.of(-90, -90, 3e10))];
  const { weights, objective } = await optimizeFundOfFunds(funds, settingsOf());
  expect(weights[1] / 1e-10).toBeCloseTo(1, 4);
  expect(objective).toBeCloseTo(-100, 6);
});

test('funds that match their claims up to rounding error do not set the scale', async () => {
  const normal = normalDraws(5);
  const noise = () => 1e-13 * normal();
  const matched = ['a', 'b', 'c'].map((name) => fundOf(name, sample(300, noise)));
  const { objective } = await optimizeFundOfFunds(makeFunds(2, 300), settingsOf());
  const found = await optimizeFundOfFunds([...matched, ...makeFunds(2, 300)], settingsOf());
  expect(found.objective).toBeCloseTo(objective, 7);
});

test('150,000 scenarios need only a small master programme', async () => {
  const { gap, cuts } = await optimizeFundOfFunds(makeFunds(6, 150_000), settingsOf());
  expect(gap).toBeLessThan(1e-6);
  expect(cuts).toBeLessThan(200);
});

test('a NaN is an error that names the fund and the scenario', async () => {
  const funds = makeFunds(3, 10);
  funds[1].outcomes[4] = Number.NaN;
  await expect(optimizeFundOfFunds(funds, settingsOf())).rejects.toThrow('"f1" is NaN in scenario 5');
});
