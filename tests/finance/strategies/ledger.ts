import { pathsOf } from '../../../finance/chunks.js';
import { expandGrid } from '../../../schemas/grid.js';
import { mapValues, recordOf, sum } from '../../../schemas/records.js';
import { strategy } from '../../../schemas/strategies.js';
import { normalsOf } from '../../numerics/lanes.js';
import { range, total } from '../assets/markets.js';

export const [SCENARIOS, PERIODS, PER_YEAR] = [70, 12, 4];
const ASSETS = ['bonds', 'cash', 'equity'];
const MIXES = { safe: { cash: 0.2, bonds: 0.8 }, risky: { equity: 0.9, bonds: 0.1 } };

/** Illustrative. Claims run most funds into deficit, and a contribution in period 8 brings some back. */
export const WORLD = range(SCENARIOS).map((seed) => {
  const z = normalsOf(1, { seed });
  return {
    returns: range(PERIODS).map((t) => ({
      bonds: Math.exp(0.01 + 0.04 * z[t]),
      cash: Math.exp(0.005 + 0.002 * z[12 + t]),
      equity: Math.exp(0.02 + 0.2 * z[24 + t]),
    })),
    claims: range(PERIODS).map((t) => (t === 8 ? -45 : 14 + 2 * z[36 + t])),
    liabilities: range(PERIODS + 1).map((t) => (95 - 7.5 * t) * (t === 0 ? 1 : Math.exp(0.05 * z[48 + t]))),
  };
});

export const scenariosOf = (world = WORLD) => ({
  returns: recordOf(ASSETS, (asset) => pathsOf(world.length, PERIODS, (i, t) => world[i].returns[t][asset])),
  claim: pathsOf(world.length, PERIODS, (i, t) => world[i].claims[t]),
  liability: pathsOf(world.length, PERIODS + 1, (i, t) => world[i].liabilities[t]),
});

const outlook = { claims: range(PERIODS).map((t) => (t === 8 ? -45 : 14)), finalLiability: 5 };
export const HORIZON = { periods: PERIODS, periodsPerYear: PER_YEAR, outlook };

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const holding = (weights, wealth) => recordOf(ASSETS, (asset) => (weights[asset] ?? 0) * wealth);
const atRisk = (share, wealth) =>
  recordOf(ASSETS, (asset) => wealth * (share * (MIXES.risky[asset] ?? 0) + (1 - share) * (MIXES.safe[asset] ?? 0)));
const floorAt = (t) =>
  total(PERIODS - t, (i) => outlook.claims[t + i] / 1.05 ** ((i + 1) / PER_YEAR)) +
  5 / 1.05 ** ((PERIODS - t) / PER_YEAR);
const cushioned = (multiplier, floor, cap, wealth) =>
  atRisk(wealth > 0 ? clamp(multiplier * (1 - floor / wealth), 0, cap) : 0, wealth);
const START = { cash: 0.1, bonds: 0.3, equity: 0.6 };
const twoFunds = { hedge: 'safe', performance: 'risky' };

/** Each family's entry in a study, and its holdings as the papers write them. */
export const FAMILIES = {
  'buy-and-hold': [
    { weights: START },
    ({ wealth, carried }) =>
      mapValues(carried, (amount, asset) => amount + START[asset] * (wealth - sum(Object.values(carried)))),
  ],
  'fixed-mix': [{ risky_share: 1.2 }, ({ wealth }) => atRisk(1.2, wealth)],
  'target-date': [{ risky_share: 0.8, final_share: 0.2 }, ({ t, wealth }) => atRisk(0.8 - (0.6 * t) / PERIODS, wealth)],
  cppi: [{ multiplier: 3, floor_rate: 0.05, cap: 0.7 }, ({ t, wealth }) => cushioned(3, floorAt(t), 0.7, wealth)],
  'extended-cppi': [
    { multiplier: 4, floor: 0.8, cap: 0.9 },
    ({ wealth, liability }) => cushioned(4, 0.8 * liability, 0.9, wealth),
  ],
  'static-twin': [{ multiplier: 3, floor: 0.9 }, ({ wealth }) => atRisk(0.3, wealth)],
  'two-fund': [{ risk_aversion: 4, ...twoFunds }, ({ wealth }) => cushioned(1 / 4, 0, Infinity, wealth)],
  'floor-rule': [
    { risk_aversion: 0.5, floor: 0.4, ...twoFunds },
    ({ wealth, liability }) => cushioned(2, 0.4 * liability, Infinity, wealth),
  ],
  module: [{ module: 'rule.js' }, ({ t, wealth }) => holding({ equity: 0.9 ** t, bonds: 1 - 0.9 ** t }, wealth)],
};

export const withModule = (decide) => ({
  type: 'module',
  options: {},
  module: { file: 'rule.js', decide, locate: () => undefined },
});

export function runnableOf(type: string) {
  if (type !== 'module') return expandGrid(strategy.parse({ type, ...FAMILIES[type][0] }), MIXES, null)[0].settings;
  return withModule(({ previous }) => {
    const equity = previous ? 0.9 * previous.equity : 1;
    return { equity, bonds: 1 - equity };
  });
}

export const projectionOf = (strategies, { borrow, costs = {}, capital = 100, holdings = {} }) => ({
  strategies,
  horizon: HORIZON,
  rules: { assets: ASSETS, borrow, costs },
  fund: { capital, holdings },
});

/** One fund's books in one scenario: its wealth at each time, and the gross return of its rule in each period. */
export function ledger(
  type: string,
  { returns, claims, liabilities },
  { borrow, costs = {}, capital = 100, holdings = {} },
) {
  const [wealths, earned] = [[capital + sum(Object.values(holdings))], []];
  let [owned, carried] = [holding(holdings, 1), holding({}, 0)];
  for (let t = 0; t < PERIODS; t++) {
    const chosen = (wealth) => FAMILIES[type][1]({ t, wealth, carried, liability: liabilities[t] });
    const borrowing = (wealth) => borrow !== undefined && wealth < 0;
    const target = (wealth) => (borrowing(wealth) ? holding({ [borrow]: 1 }, wealth) : chosen(wealth));
    const grown = (amounts) => mapValues(amounts, (amount, asset) => amount * returns[t][asset]);
    let net = wealths[t];
    for (let pass = 0; pass < 12; pass++) {
      const amounts = target(net);
      net = wealths[t] - sum(Object.keys(costs).map((asset) => costs[asset] * Math.abs(amounts[asset] - owned[asset])));
    }
    earned.push(sum(Object.values(grown(chosen(net)))) / (net < 0 ? net : wealths[t]));
    owned = grown(target(net));
    carried = borrowing(net) ? holding({}, 0) : owned;
    wealths.push(sum(Object.values(owned)) - claims[t]);
  }
  return { wealths, earned, surplus: wealths[PERIODS] - liabilities[PERIODS] };
}
