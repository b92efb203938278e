import { InputError, suggest } from '../../errors.js';
import type { Interval } from '../../numerics/interval.js';
import type { Row } from '../../numerics/lp.js';
import type { FundOfFundsSettings } from '../../schemas/optimize.js';

export interface Holder {
  readonly name: string;
  /** The fund's weight in each asset at time 0. An asset that is left out has none. */
  readonly allocation: Readonly<Record<string, number>>;
}

/** One entry of the study's `bounds` or `weight_bounds`: lower <= coefficients . weights <= upper. */
export interface Bound extends Row {
  readonly setting: 'bounds' | 'weight_bounds';
  /** The asset or the fund. */
  readonly name: string;
}

/** The study's bounds, in terms of the funds' weights. Rejects a name that it does not know. */
export function statedBounds(funds: readonly Holder[], settings: FundOfFundsSettings): Bound[] {
  const assets = [...new Set(funds.flatMap((fund) => Object.keys(fund.allocation)))];
  const names = funds.map((fund) => fund.name);
  const onAssets = knownEntries(settings, 'bounds', assets).map((bound) => ({
    ...bound,
    coefficients: funds.map((fund) => fund.allocation[bound.name] ?? 0),
  }));
  const onFunds = knownEntries(settings, 'weight_bounds', names).map((bound) => ({
    ...bound,
    coefficients: names.map((name) => (name === bound.name ? 1 : 0)),
  }));
  return [...onAssets, ...onFunds];
}

/** In order of name, so that the order of a study's keys cannot change the solver's path. */
function knownEntries(settings: FundOfFundsSettings, setting: Bound['setting'], known: readonly string[]) {
  return Object.keys(settings[setting])
    .sort()
    .map((name) => {
      if (!known.includes(name)) {
        const kind = setting === 'bounds' ? 'asset' : 'strategy';
        throw new InputError(`optimize.${setting}: there is no ${kind} "${name}". ${suggest(name, known)}`);
      }
      const [lower, upper] = settings[setting][name];
      return { setting, name, lower, upper };
    });
}

/** Each fund's least and greatest weight. */
export function weightRanges(funds: readonly Holder[], bounds: readonly Bound[]): Interval[] {
  const onFunds = bounds.filter((bound) => bound.setting === 'weight_bounds');
  return funds.map((fund) => onFunds.find((bound) => bound.name === fund.name) ?? { lower: 0, upper: 1 });
}

/** The weights sum to 1. */
export function budgetRow(fundCount: number): Row {
  return { lower: 1, upper: 1, coefficients: new Array(fundCount).fill(1) };
}

/** The blend's initial weight in each bounded asset stays within its bounds. */
export function allocationRows(bounds: readonly Bound[]): Row[] {
  return bounds.filter((bound) => bound.setting === 'bounds');
}
