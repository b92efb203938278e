import { describe, expect, it } from 'vitest';
import { necessaryCapital } from '../../../finance/strategies/necessary-capital.js';
import { blendedWealth, breachesOf, outcomesOf } from '../../../finance/strategies/project.js';
import { pointsOf } from '../../../schemas/grid.js';
import { strategy } from '../../../schemas/strategies.js';
import { expectNear, pathOf, range, total } from '../assets/markets.js';
import { refusal } from '../expectations.js';
import {
  FAMILIES,
  ledger,
  PERIODS,
  projectionOf,
  runnableOf,
  SCENARIOS,
  scenariosOf,
  WORLD,
  withModule,
} from './ledger.js';

const TYPES = Object.keys(FAMILIES);
const ALL = TYPES.map(runnableOf);
const WEIGHTS = [0.3, 0.1, 0, 0.2, 0.15, 0.05, 0.1, 0.05, 0.05];
const BORROWING = { borrow: 'cash' };
const COSTLY = { costs: { equity: 0.005, bonds: 0.002 }, capital: 40, holdings: { equity: 50, cash: 10 } };

const blendOf = (scenario, fund) => {
  const books = TYPES.map((type) => ledger(type, scenario, fund).wealths);
  return range(PERIODS + 1).map((time) => total(TYPES.length, (i) => WEIGHTS[i] * books[i][time]));
};

it.each(TYPES)('the scenarios take %s into deficit and out again', (type) => {
  const books = WORLD.map((scenario) => ledger(type, scenario, BORROWING).wealths);
  expect(books.filter((wealths) => wealths[8] < 0 && wealths[9] > 0).length).toBeGreaterThan(5);
});

// Costs are solved by a fixed number of passes, which leaves a little of them out.
describe.each([
  ['borrowing', BORROWING, 1e-13],
  ['the literal deficit rule', {}, 1e-13],
  ['borrowing and costs', { ...BORROWING, ...COSTLY }, 1e-8],
  ['the literal deficit rule and costs', COSTLY, 1e-8],
])('with %s', (_, fund, tolerance) => {
  const outcomes = outcomesOf(projectionOf(ALL, fund), scenariosOf());

  it.each(TYPES)('%s ends with the surplus of a plain ledger', (type) => {
    const plain = WORLD.map((scenario) => ledger(type, scenario, fund).surplus);
    expectNear(outcomes[TYPES.indexOf(type)], plain, tolerance);
  });

  it('a fund of funds is always worth the weighted sum of its funds', () => {
    const wealth = blendedWealth(projectionOf(ALL, fund), WEIGHTS, scenariosOf());
    for (const i of [0, 33, 69]) expectNear(pathOf(wealth, i), blendOf(WORLD[i], fund), 1e-7);
  });
});

it('lets held weights drift: 50/50 over three periods of +10% and -10% ends at 64.61%', () => {
  const returns = range(PERIODS).map((t) => ({ equity: [1.1, 1.1, 1.1, 2][t] ?? 1, bonds: t < 3 ? 0.9 : 1, cash: 1 }));
  const world = [{ returns, claims: Array(PERIODS).fill(0), liabilities: Array(PERIODS + 1).fill(0) }];
  const held = { type: 'buy-and-hold', weights: { equity: 0.5, bonds: 0.5 } };
  const wealth = pathOf(blendedWealth(projectionOf([held], BORROWING), [1], scenariosOf(world)), 0);
  expect(wealth[4] / wealth[3] - 1).toBeCloseTo(0.6461, 4);
});

it.each([0, 0.3, 0.9])('counts the scenarios that ever fall below a funding ratio of %d', (floor) => {
  const fund = { ...BORROWING, capital: 135 };
  const count = (wealthsIn) =>
    WORLD.filter((scenario) =>
      wealthsIn(scenario).some((wealth, t) => t > 0 && wealth < floor * scenario.liabilities[t]),
    ).length;
  const plain = [count((scenario) => blendOf(scenario, fund)), count((s) => ledger('fixed-mix', s, fund).wealths)];
  expect(plain.every((breaches) => breaches > 0 && breaches < SCENARIOS)).toBe(true);
  expect(breachesOf(projectionOf(ALL, fund), [WEIGHTS, [0, 1]], floor, scenariosOf())).toEqual(plain);
});

describe('the necessary capital', () => {
  function bisected(meanSurplus) {
    let [low, high] = [0, 1000];
    while (high - low > 1e-8) {
      const middle = (low + high) / 2;
      if (meanSurplus(middle) < 0) low = middle;
      else high = middle;
    }
    return low;
  }

  /** A scenario's surplus from another capital, on the returns that the fund's rule earned. */
  function replay(type, scenario, fund) {
    const { earned } = ledger(type, scenario, fund);
    const step = (wealth, gross, t) =>
      wealth * (wealth < 0 && fund.borrow ? scenario.returns[t].cash : gross) - scenario.claims[t];
    return (capital) => earned.reduce(step, capital) - scenario.liabilities[PERIODS];
  }

  const solved = (types, weights, fund, chunks = [scenariosOf()], limit = SCENARIOS) =>
    necessaryCapital(projectionOf(types.map(runnableOf), fund), weights, chunks, limit);

  it.each([0, 20, 100, 400])('of a fixed mix is the capital that breaks even, though the fund has %d', (capital) => {
    const plain = bisected((tried) =>
      total(SCENARIOS, (i) => ledger('fixed-mix', WORLD[i], { ...BORROWING, capital: tried }).surplus),
    );
    expect(solved(['fixed-mix'], [1], { ...BORROWING, capital }).value).toBeCloseTo(plain, 4);
  });

  it.each([BORROWING, {}, { ...BORROWING, ...COSTLY }])('of each strategy and of a blend, with %o', (fund) => {
    const replays = TYPES.map((type) => WORLD.map((scenario) => replay(type, scenario, fund)));
    const surplus = (strategy, capital) => total(SCENARIOS, (i) => replays[strategy][i](capital));
    for (const [i, type] of TYPES.entries()) {
      const plain = bisected((capital) => surplus(i, capital));
      expect(solved([type], [1], fund).value, type).toBeCloseTo(plain, 4);
    }
    const blended = bisected((capital) => total(TYPES.length, (i) => WEIGHTS[i] * surplus(i, capital)));
    expect(solved(TYPES, WEIGHTS, fund).value).toBeCloseTo(blended, 4);
  });

  it("has the mean surplus's standard error over its slope", () => {
    const { value, stdError } = solved(['fixed-mix'], [1], {});
    const surpluses = (capital) => WORLD.map((scenario) => ledger('fixed-mix', scenario, { capital }).surplus);
    const [at, above] = [surpluses(value), surpluses(value + 1)];
    const sd = Math.sqrt(total(SCENARIOS, (i) => at[i] ** 2) / (SCENARIOS - 1));
    expect(stdError).toBeCloseTo(sd / Math.sqrt(SCENARIOS) / (total(SCENARIOS, (i) => above[i]) / SCENARIOS), 8);
  });

  it('is the same to the bit in any chunks, and stops at its limit', () => {
    const chunks = [WORLD.slice(0, 9), WORLD.slice(9)].map((part) => scenariosOf(part));
    expect(solved(TYPES, WEIGHTS, BORROWING, chunks, 50)).toEqual(
      solved(TYPES, WEIGHTS, BORROWING, [scenariosOf(WORLD.slice(0, 50))]),
    );
  });
});

describe("a user's strategy", () => {
  const run = (decide) => outcomesOf(projectionOf([withModule(decide)], COSTLY), scenariosOf());

  it('is asked once a period in each scenario, and told its state before costs', () => {
    const states = [];
    run((state) => states.push(state) && { bonds: 1 });
    expect(states).toHaveLength(SCENARIOS * PERIODS);
    const wealth = ((100 - 0.005 * 50) / 1.002) * WORLD[0].returns[0].bonds - WORLD[0].claims[0];
    expect(states.find(({ period }) => period === 1)).toEqual({
      period: 1,
      time: 0.25,
      yearsLeft: 2.75,
      wealth: expect.closeTo(wealth, 8),
      liability: WORLD[0].liabilities[1],
      fundingRatio: expect.closeTo(wealth / WORLD[0].liabilities[1], 8),
      previous: { bonds: 1, cash: 0, equity: 0 },
      assets: ['bonds', 'cash', 'equity'],
    });
  });

  it.each([
    [() => undefined, /returned nothing/],
    [() => [1, 0, 0], /returned \[1,0,0\]/],
    [() => new Map([['cash', 1]]), /returned a Map/],
    [() => Promise.reject(new Error('late')), /returned a promise/],
    [() => ({ equty: 1 }), /"equty".*Did you mean "equity"/],
    [() => ({ cash: NaN }), /weight of cash is NaN/],
    [() => ({ cash: '1' }), /weight of cash is "1"/],
    [() => ({ cash: 0.6, bonds: 0.3 }), /sum to 0.9\./],
    [({ assets }) => ({ [assets.reverse()[0]]: 1 }), /threw.*read only/],
  ])('is refused for %s', (decide, message) => {
    expect(() => run(decide)).toThrow(refusal(message));
  });
});

it.each([
  [{ type: 'fixed-mix', risky_share: [0, '7%'] }, ['fixed-mix-0', 'fixed-mix-7']],
  [{ type: 'fixed-mix', weights: { equity: 0.6, bonds: 0.4 } }, ['fixed-mix-bonds40-equity60']],
  [{ type: 'buy-and-hold', weights: 'safe' }, ['buy-and-hold-safe']],
  [{ type: 'target-date', risky_share: 0.8 }, ['target-date-80-to0']],
  [{ type: 'cppi', multiplier: 2, floor_rate: '4%', cap: [0.5, 1] }, ['cppi-m2-r4-cap50', 'cppi-m2-r4']],
  [{ name: 'own', type: 'extended-cppi', multiplier: [2, 3], floor: 0.9 }, ['own-m2', 'own-m3']],
  [{ type: 'floor-rule', risk_aversion: 4, floor: 0.9 }, ['floor-rule-g4-k90']],
  [{ type: 'module', module: 'strategies/de-risking.js' }, ['de-risking']],
])('names the points of %o', (entry, names) => {
  expect(pointsOf(strategy.parse(entry)).map(({ name }) => name)).toEqual(names);
});
