import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { multistage } from '../../../schemas/multistage.js';
import { mapValues } from '../../../schemas/records.js';
import solve from '../../../stages/optimize/multistage.js';
import treeResults from '../../../stages/optimize/tree-results.js';
import { normalDraws } from '../risk/samples.js';

/** From one object a node, in breadth-first order, with the keys of a tree file. */
export function treeOf(nodes) {
  const column = (key, otherwise = 1) => Float64Array.from(nodes, (node) => node[key] ?? otherwise);
  const { node, parent, time, probability, claim, liability_value, discount, ...assets } = nodes.at(-1);
  return {
    parent: column('parent', -1),
    time: column('time', 0),
    probability: column('probability'),
    claim: column('claim', 0),
    liability: column('liability_value', 0),
    discount: column('discount'),
    returns: mapValues(assets, (_, asset) => column(asset)),
  };
}

function frozen(name) {
  const text = (file) => readFileSync(new URL(`../../cases/${name}/${file}`, import.meta.url), 'utf8');
  const [header, ...lines] = text('tree.csv')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const nodes = lines.map((cells) =>
    Object.fromEntries(header.map((key, i) => [key, cells[i] ? +cells[i] : undefined])),
  );
  const { fund, optimize } = parse(text('study.yaml'));
  return { tree: treeOf(nodes), capital: fund.capital, costs: fund.costs, optimize };
}

export const CVAR_CASE = frozen('tree-cvar');
export const TARGETS_CASE = frozen('tree-targets');

/** A task's settings and inputs. */
export function posed({ tree, capital = 0, holdings = {}, costs = {}, optimize = {} }, changes = {}) {
  const settings = { optimize: multistage.parse({ method: 'multistage', ...optimize, ...changes }), costs };
  return [settings, { tree, fund: { capital, holdings } }] as const;
}

export async function solved(study, changes = {}) {
  const [settings, inputs] = posed(study, changes);
  const result = await solve(settings, inputs);
  return { ...result, tables: treeResults(settings, { ...inputs, policy: result.policy }) };
}

export const measuresOf = (rows) => Object.fromEntries(rows.map(({ measure, value }) => [measure, value]));

/** An illustrative fund of about 100 on an uneven tree, under a random choice of objective and constraints. */
export function randomStudy(seed: number) {
  const normal = normalDraws(seed);
  const uniform = (low = 0, high = 1) => low + (high - low) / (1 + Math.exp(-1.7 * normal()));
  const maybe = (part) => (normal() > 0 ? part : {});
  const times = [0, 0.5, 1.5, 3].slice(0, 2 + (seed % 3));
  const nodes = [{ time: 0, liability_value: 60, ...maybe({ claim: 4 }) }];
  for (let parent = 0; nodes[parent].time < times.at(-1); parent++) {
    const time = times[times.indexOf(nodes[parent].time) + 1];
    const odds = Array.from({ length: Math.floor(uniform(1.8, 5)) }, () => uniform(0.2, 1));
    const cash = uniform(1, 1.03);
    for (const chance of odds) {
      nodes.push({
        parent,
        time,
        probability: chance / odds.reduce((a, b) => a + b),
        claim: uniform(-5, 15),
        liability_value: 60 - 5 * time + 2 * normal(),
        discount: 1 / cash,
        cash,
        bonds: Math.exp(0.03 + 0.05 * normal()),
        equity: Math.exp(0.06 + 0.18 * normal()),
        'real estate': Math.exp(0.04 + 0.1 * normal()),
      });
    }
  }
  const targets = [
    { time: times[1], return: 0.04, weight: uniform(0, 3) },
    { time: times.at(-1), wealth: uniform(80, 120), weight: uniform() },
  ];
  const optimize = {
    confidence: uniform(0.5, 0.97),
    ...maybe({ objective: 'targets', targets, ...maybe({ terminal_wealth_weight: uniform() }) }),
    ...maybe(normal() > 0 ? { mean_at_least: uniform(30, 60) } : { excess_return: uniform(0, 0.04) }),
    ...maybe({ max_drawdown: uniform(4, 25) }),
    ...maybe({ max_turnover: { share: uniform(0, 0.6), ...maybe({ exempt: ['cash'] }) } }),
    ...maybe({
      groups: { growth: { assets: ['equity', 'real estate'], bounds: [uniform(0, 0.4), uniform(0.4, 0.9)] } },
    }),
    bounds: {
      ...maybe({ cash: [uniform(-0.4, 0.1), uniform(0.1, 1)] }),
      ...maybe({ equity: [uniform(-0.2, 0.2), uniform(0.3, 1.3)] }),
    },
  };
  const fund = normal() > 0 ? { capital: 100 } : { capital: 10, holdings: { bonds: 50, equity: 30, cash: 10 } };
  return { tree: treeOf(nodes), ...fund, costs: maybe({ equity: 0.02, bonds: 0.005, 'real estate': 0.04 }), optimize };
}
