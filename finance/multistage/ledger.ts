import { type Column, fixed, type Linear, minus, plus, SparseModel, times, total } from '../../numerics/lp-model.js';
import { nodesOf } from '../trees/tree.js';
import { horizonOf, limitsTurnoverAt, nameOf, type TreeProblem } from './problem.js';

export interface Trade {
  node: number;
  asset: number;
  bought: Column;
  sold: Column;
}

/** The programme's columns, and the fund's accounts in terms of them. Money is in the problem's unit. */
export class Ledger {
  readonly model = new SparseModel();
  /** [decision][asset], after trading. */
  readonly holdings: Column[][] = [];
  /** [decision], only for the assets whose trades cost something or count as turnover. */
  readonly trades: Trade[][] = [];
  /** By node, cash from outside the fund. */
  readonly injections = new Map<number, Column>();
  private readonly nodeLabels: string[];
  private readonly assetLabels: string[];

  constructor(readonly problem: TreeProblem) {
    const { tree, assets, firstLeaf } = problem;
    this.nodeLabels = labels(Array.from(tree.parent, (_, node) => nameOf(problem, node)));
    this.assetLabels = labels(assets);
    for (let node = 0; node < firstLeaf; node++) {
      this.holdings.push(assets.map((_, asset) => this.holdingColumn(node, asset)));
      this.trades.push(assets.flatMap((_, asset) => this.tradeColumns(node, asset)));
    }
  }

  /** For a row or a column: `hold.equity.12`. */
  name(kind: string, node: number, asset?: number): string {
    return `${kind}${asset === undefined ? '' : `.${this.assetLabels[asset]}`}.${this.nodeLabels[node]}`;
  }

  money(amount: number): Linear {
    return fixed(amount / this.problem.unit);
  }

  /** In one asset, before trading. */
  carried(node: number, asset: number): Linear {
    const { tree, returns, owned } = this.problem;
    if (node === 0) return this.money(owned[asset]);
    return times(returns[asset][node], this.holdings[tree.parent[node]][asset]);
  }

  wealthBeforeClaim(node: number): Linear {
    const { assets, capital } = this.problem;
    const carried = assets.map((_, asset) => this.carried(node, asset));
    return plus(...carried, this.money(node === 0 ? capital : 0), this.injections.get(node) ?? fixed(0));
  }

  /** After the claim and the costs of trading. */
  wealth(node: number): Linear {
    const { tree, firstLeaf } = this.problem;
    if (node < firstLeaf) return total(this.holdings[node]);
    return minus(this.wealthBeforeClaim(node), this.money(tree.claim[node]));
  }

  shareholderValue(node: number): Linear {
    return minus(this.wealth(node), this.money(this.problem.tree.liability[node]));
  }

  meanAtHorizon(amount: 'wealth' | 'shareholderValue'): Linear {
    const { problem } = this;
    return total(nodesOf(horizonOf(problem)).map((leaf) => times(problem.probability[leaf], this[amount](leaf))));
  }

  private holdingColumn(node: number, asset: number): Column {
    const { lower, upper } = this.problem.bands[asset];
    return this.model.column(this.name('hold', node, asset), lower < 0 ? -Infinity : 0, upper > 0 ? Infinity : 0);
  }

  private tradeColumns(node: number, asset: number): Trade[] {
    const { problem, model } = this;
    const { costs, counted, bands, owned, unit } = problem;
    if (costs[asset] === 0 && !(counted.includes(asset) && limitsTurnoverAt(problem, node))) return [];
    const saleable = node === 0 && bands[asset].lower >= 0 ? Math.max(owned[asset], 0) / unit : Infinity;
    const bought = model.column(this.name('buy', node, asset));
    return [{ node, asset, bought, sold: model.column(this.name('sell', node, asset), 0, saleable) }];
  }
}

/** Names that an LP file can hold. If that makes two alike, all are numbered. */
export function labels(names: readonly string[]): string[] {
  const plain = names.map((name) => name.replace(/\W/g, '_').slice(0, 64));
  return new Set(plain).size === plain.length ? plain : plain.map((name, i) => `${name}_${i}`);
}
