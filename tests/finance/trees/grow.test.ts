import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scheduleOf } from '../../../finance/liabilities/schedule.js';
import { calibrate } from '../../../finance/markets/estimators.js';
import { expectedYearlyReturn } from '../../../finance/trees/optimism.js';
import { probabilitiesOf, stagesOf } from '../../../finance/trees/tree.js';
import { structureOf } from '../../../schemas/factors.js';
import { market } from '../../../schemas/market.js';
import ingestParameters from '../../../stages/ingest/parameters.js';
import branch from '../../../stages/simulate/branch.js';
import join from '../../../stages/simulate/tree.js';
import trunk from '../../../stages/simulate/trunk.js';

async function modelOf(given, file) {
  const settings = market.parse(given);
  const { parameters } = await ingestParameters(
    {},
    { file: readFileSync(new URL(`../../../data/${file}`, import.meta.url)) },
    file,
  );
  return { structure: structureOf(settings), parameters: calibrate(settings, undefined, parameters).parameters };
}

async function grow({ tree, ...rest }, inputs, of = 1) {
  const settings = { ...rest, tree: { children: 'matched', seed: 1, max_redraws: 20, fresh: false, ...tree } };
  const { root, branch: first, buds } = await trunk(settings, inputs);
  const branches = [first];
  for (let part = 0; part < of && tree.times.length > 1; part++) {
    branches.push((await branch({ ...settings, part, of }, { ...inputs, buds })).branch);
  }
  return join({ tree }, { root, branches });
}

const expectation = (tree, stage, of) => {
  const [{ first, end }, reached] = [stagesOf(tree)[stage], probabilitiesOf(tree)];
  return Array.from({ length: end - first }, (_, i) => reached[first + i] * of(first + i)).reduce((a, b) => a + b);
};

const basis = (indexation, paymentsPerYear, rate = 'curve') => ({
  indexation: { accrued: indexation, in_payment: indexation },
  valuation: { rate, spread: 0, growth: {} },
  periodsPerYear: paymentsPerYear,
  paymentsPerYear,
});

describe("a tree of Ferstl and Weissensteiner's VAR", async () => {
  const model = await modelOf({ model: 'var-nelson-siegel' }, 'var-tree-parameters.csv');
  const zero = (maturity) => ({ type: 'zero-coupon', maturity, indexed: false });
  const settings = {
    tree: { times: [0.25, 0.5, 0.75], branching: [10, 10, 10] },
    assets: { equity: { type: 'index', index: 'equity' }, bond_3m: zero(0.25), bond_5y: zero(5), bond_10y: zero(10) },
    liabilities: basis({}, 4),
  };
  const inputs = {
    model,
    schedule: scheduleOf(13, (year, retired) => (retired > 0 ? 0 : year === 0 ? -456 : 78.3312)),
  };
  const { tree, notes } = await grow(settings, inputs);

  it('has the published mean and deviation of returns after the root', () => {
    const logs = (asset) => (node) => Math.log(tree.returns[asset][node]);
    for (const [asset, gross] of Object.entries({
      equity: 1.017526,
      bond_3m: 1.008744,
      bond_5y: 1.013032,
      bond_10y: 1.01485,
    })) {
      expect(Math.exp(expectation(tree, 1, logs(asset)))).toBeCloseTo(gross, 6);
    }
    expect(Math.sqrt(expectation(tree, 1, (node) => (logs('equity')(node) - 0.017374) ** 2))).toBeCloseTo(0.067203, 6);
  });

  it("pays each quarter's flow, starts at a shareholder value of 18.82, and discounts at the riskless return", () => {
    expect(250 - tree.liability[0]).toBeCloseTo(18.82, 2);
    for (let node = 1; node < tree.parent.length; node++) {
      expect(tree.claim[node]).toBeCloseTo(-114, 10);
      expect(tree.discount[node] * tree.returns.bond_3m[node]).toBeCloseTo(1, 12);
    }
  });

  it('is free of arbitrage, and the same however its branches are shared out', async () => {
    expect(notes).toEqual([
      expect.objectContaining({ kind: 'arbitrage', message: expect.stringMatching(/^111 of 111 /) }),
    ]);
    expect((await grow(settings, inputs, 3)).tree).toEqual(tree);
  });

  it('says where arbitrage cannot be excluded, or remains', async () => {
    const thin = await grow(
      { ...settings, tree: { times: [0.25, 1], branching: [10, 3], children: 'sampled' } },
      inputs,
    );
    expect(thin.notes[0].message).toMatch(/cannot exclude arbitrage.*4 assets into year 1\./);
    const assets = { ...settings.assets, mattress: { type: 'money-market', rate: 0 } };
    const dominated = await grow(
      { ...settings, assets, tree: { times: [0.25], branching: [10], max_redraws: 2 } },
      inputs,
    );
    expect(dominated.notes[0].message).toMatch(/^1 of 1 nodes still admit arbitrage/);
  });

  it('refuses a stage that is no whole number of steps', async () => {
    await expect(grow({ ...settings, tree: { times: [0.4], branching: [10] } }, inputs)).rejects.toThrow(
      /multiples of 0.25/,
    );
  });
});

describe('a tree of a monthly model, with uneven stages', async () => {
  const model = await modelOf({ model: 'regime-switching' }, 'ldi-parameters.csv');
  const assets = {
    cash: { type: 'index', index: 'bank' },
    prices: { type: 'index', index: 'prices' },
    hedge: { type: 'matching' },
  };
  const inputs = { model, schedule: scheduleOf(20, (_, retired) => (retired > 0 ? 0 : 100)) };
  const shape = { times: [0.5, 1, 3], branching: [3, 2, 2], children: 'sampled', fresh: true };
  const settings = { tree: shape, assets, liabilities: basis({ prices: 1 }, 1) };
  const { tree, expected } = await grow(settings, inputs);

  it("indexes each node's claims along its own ancestors, and pays them at year ends", () => {
    expect(tree.liability[0]).toBeCloseTo(1782.6723927, 6);
    const [, half, year] = stagesOf(tree);
    for (let node = half.first; node < half.end; node++) expect(tree.claim[node]).toBe(0);
    for (let node = year.first; node < year.end; node++) {
      expect(tree.claim[node]).toBeCloseTo(
        100 * tree.returns.prices[node] * tree.returns.prices[tree.parent[node]],
        10,
      );
    }
  });

  it('lets claims earn interest until the node that pays them', async () => {
    const fixed = {
      ...settings,
      assets: { five: { type: 'money-market', rate: 0.05 } },
      liabilities: basis({}, 1, 0.04),
    };
    const accrued = (await grow({ ...fixed, tree: { ...shape, claims_interest: 'five' } }, inputs)).tree;
    expect(accrued.claim.at(-1)).toBeCloseTo(100 + 100 * Math.exp(0.05), 10);
    expect(accrued.liability[1]).toBeCloseTo(((100 * (1 - 1.04 ** -20)) / 0.04) * 1.04 ** 0.5, 9);
  });

  it('has fresh draws that price the hedge as the curve does', () => {
    // With no risk premium, every asset expects about the bank's return.
    expect(Math.abs(expected.hedge[1] - expected.cash[1])).toBeLessThan(5e-4);
    expect(expected.cash[1] * tree.discount[1]).toBeCloseTo(1, 3);
  });
});

it('weights the yearly return of a policy by time and probability', () => {
  const of = (...values) => Float64Array.from(values);
  const tree = { parent: of(-1, 0, 0, 1, 2), time: of(0, 1, 1, 3, 3), probability: of(1, 0.25, 0.75, 1, 1) };
  const found = expectedYearlyReturn(tree, { a: of(1, 5, 2, 0, 0) }, { a: of(1, 1.2, 1, 1.21, 1.44) });
  expect(found).toBeCloseTo((1.05 * 1.21 ** 0.25 * 1.44 ** 0.75) ** (1 / 3) - 1, 12);
});
