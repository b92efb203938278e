import { InputError, suggest } from '../../errors.js';
import type { Interval } from '../../numerics/interval.js';
import type { MultistageSettings } from '../../schemas/multistage.js';
import { sum } from '../../schemas/records.js';
import type { Fund } from '../strategies/portfolio.js';
import { probabilitiesOf, type Stage, stagesOf, type Tree } from '../trees/tree.js';
import { meanTarget, type Target, targetsOf } from './targets.js';

/** Bounds on the share of wealth in one asset or in a group. */
export interface Band extends Interval {
  setting: 'bounds' | 'groups';
  name: string;
  assets: number[];
}

/** The constraints that one number sets. */
export interface Limits {
  mean?: number;
  drawdown?: number;
  turnover?: number;
}

/** A fund on a tree, with the study's settings turned into amounts. An asset is a position in `assets`. */
export interface TreeProblem {
  settings: MultistageSettings;
  tree: Tree;
  stages: Stage[];
  /** Every node before this one is a decision. */
  firstLeaf: number;
  /** [node], from the root. */
  probability: Float64Array;
  assets: string[];
  /** [asset][node] */
  returns: Float64Array[];
  costs: number[];
  capital: number;
  owned: number[];
  /** One for each asset in order, then the groups. */
  bands: Band[];
  limits: Limits;
  /** The assets whose trades count as turnover. */
  counted: number[];
  targets: Target[];
  /** The amount that the programme counts as 1, so that its tolerances mean the same in euros as in billions. */
  unit: number;
}

export interface TreeSettings {
  optimize: MultistageSettings;
  costs: Record<string, number>;
}

export interface TreeInputs {
  tree: Tree;
  fund: Fund;
}

export function treeProblem({ optimize: settings, costs }: TreeSettings, { tree, fund }: TreeInputs): TreeProblem {
  const assets = Object.keys(tree.returns);
  const stray = Object.keys(fund.holdings).find((name) => !assets.includes(name));
  if (stray) throw new InputError(`fund.holdings: the tree has no asset "${stray}". ${suggest(stray, assets)}`);
  const owned = assets.map((name) => fund.holdings[name] ?? 0);
  const stages = stagesOf(tree);
  const probability = probabilitiesOf(tree);
  const onTree = { tree, stages, probability, wealth: fund.capital + sum(owned) };
  const { max_turnover: turnover } = settings;
  const claims = probability.reduce((total, chance, node) => total + chance * Math.abs(tree.claim[node]), 0);
  return {
    settings,
    tree,
    stages,
    firstLeaf: stages[stages.length - 1].first,
    probability,
    assets,
    returns: Object.values(tree.returns),
    costs: assets.map((name) => costs[name] ?? 0),
    capital: fund.capital,
    owned,
    bands: bandsOf(settings, assets),
    limits: { mean: meanTarget(settings, onTree), drawdown: settings.max_drawdown, turnover: turnover?.share },
    counted: assets.flatMap((name, asset) => (turnover && !turnover.exempt.includes(name) ? [asset] : [])),
    targets: targetsOf(settings, onTree),
    unit: Math.max(Math.abs(fund.capital) + sum(owned.map(Math.abs)), claims) || 1,
  };
}

function bandsOf({ bounds, groups }: MultistageSettings, assets: readonly string[]): Band[] {
  const single = assets.map((name, asset): Band => {
    const [lower, upper] = bounds[name] ?? [0, 1];
    return { setting: 'bounds', name, assets: [asset], lower, upper };
  });
  // In order of name, so that the order of a study's keys cannot change the solver's path.
  const grouped = Object.keys(groups)
    .sort()
    .map((name): Band => {
      const [lower, upper] = groups[name].bounds;
      const members = assets.flatMap((each, asset) => (groups[name].assets.includes(each) ? [asset] : []));
      return { setting: 'groups', name, assets: members, lower, upper };
    });
  return [...single, ...grouped];
}

export const horizonOf = ({ stages }: TreeProblem): Stage => stages[stages.length - 1];

export const nameOf = ({ tree }: TreeProblem, node: number): string => tree.names?.[node] ?? `${node}`;

/** A fund that starts with none of the assets that count is free to make its first purchases. */
export const limitsTurnoverAt = ({ limits, counted, owned }: TreeProblem, node: number): boolean =>
  limits.turnover !== undefined && counted.some((asset) => node > 0 || owned[asset] !== 0);

export const infeasible = (cause: string): InputError =>
  new InputError(`The multistage problem is infeasible: ${cause}`);
