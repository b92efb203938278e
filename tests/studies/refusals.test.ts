import { expect, it } from 'vitest';
import { Project, STUDY, shipped } from '../cli/rig.js';
import { pipeline } from './pipelines.js';

const LDI = { ...pipeline('ldi'), cases: {}, report: {} };
const withParameters = (name, from, to) => [
  { ...pipeline(name), market: { ...pipeline(name).market, parameters: 'given.csv' } },
  { 'given.csv': shipped(`data/${name}-parameters.csv`).replace(from, to) },
];
const withAsset = (study, asset) => [{ ...study, assets: { ...study.assets, extra: asset } }];
const UNLIABLE = { ...STUDY, liabilities: undefined };

it.each([
  [
    'a floor above the starting funding ratio',
    [{ ...LDI, strategies: [{ type: 'extended-cppi', multiplier: 2, floor: [0.9, 1.05] }] }],
    /floor of 105% is above the starting funding ratio of 100%/,
  ],
  ['a chance of staying above 1', withParameters('ldi', 'stay,0.989', 'stay,1.2'), /regime1\.stay/],
  [
    'impossible correlations between rates',
    withParameters('ldi', 'correlation.real_target,0', 'correlation.real_target,0.95'),
    /correlation/,
  ],
  [
    'impossible correlations with the liability',
    withParameters('lognormal', 'correlation.equity,0.24', 'correlation.equity,-0.94'),
    /correlation/,
  ],
  [
    'extended CPPI without liabilities',
    [{ ...UNLIABLE, strategies: [{ type: 'extended-cppi', multiplier: 2, floor: 0.9 }] }],
    /needs a liability value/,
  ],
  ['a matching asset without liabilities', withAsset(UNLIABLE, { type: 'matching' }), /no liabilities to match/],
  ['a ladder without a curve', withAsset(STUDY, { type: 'ladder', years: 5 }), /veqc-garch has no curve/],
  [
    'an indexed bond without a real curve',
    withAsset(pipeline('lognormal'), { type: 'zero-coupon', maturity: 5, indexed: true }),
    /lognormal has no real curve/,
  ],
  [
    'a valuation on a curve that the market lacks',
    [{ ...STUDY, liabilities: { ...STUDY.liabilities, valuation: { rate: 'curve' } } }],
    /veqc-garch has no curve/,
  ],
  [
    'two funds that the market cannot derive',
    [{ ...LDI, strategies: [{ type: 'two-fund', risk_aversion: 4 }] }],
    /only the lognormal market model derives the two funds/,
  ],
])('refuses %s before simulating', async (_, [study, files], message) => {
  const project = new Project(study, files);
  expect(await project.refusal('run', 'study.yaml', '--workers', '1')).toMatch(message);
  expect(Object.values(project.files('.')).filter((file) => file.includes('simulate/paths'))).toEqual([]);
});
