import type { MarketSettings } from './market.js';

type Settings<Model> = Extract<MarketSettings, { model: Model }>;

/** What a model's parameters need beside them to be simulated. */
export type MarketStructure = Pick<Settings<'veqc-garch'>, 'model' | 'short_rate' | 'bond_yield' | 'indices'>;

export type StructureOf<Model> = Extract<MarketStructure, { model: Model }>;

export function structureOf(market: MarketStructure): MarketStructure {
  const { model, short_rate, bond_yield, indices } = market;
  return { model, short_rate, bond_yield, indices };
}

export type FactorKind = 'rate' | 'index';

export interface Factor {
  name: string;
  kind: FactorKind;
  /** The key in `market` that names its series in the history. A factor that the model infers has none. */
  key?: (string | number)[];
  /** A rate that follows from the others, and so has no `start` of its own for a stress to move. */
  derived?: boolean;
}

/** What the rest of a study may ask of a market, known before it is fitted. */
export interface Offer {
  factors: Factor[];
  /** The rate that values liabilities, unless there is a curve or the study says otherwise. */
  discountRate: string;
  /** The factors that its zero-coupon prices depend on, and the price index of its real curve if it has one. */
  curve?: { factors: string[]; prices?: string };
}

export function offerOf(market: MarketStructure): Offer {
  return {
    factors: [
      { name: market.short_rate, kind: 'rate', key: ['short_rate'] },
      { name: market.bond_yield, kind: 'rate', key: ['bond_yield'] },
      ...market.indices.map((name, i): Factor => ({ name, kind: 'index', key: ['indices', i] })),
    ],
    discountRate: market.bond_yield,
  };
}

export const factorNames = (market: MarketStructure, kind?: FactorKind): string[] =>
  offerOf(market).factors.flatMap((factor) => ((kind ?? factor.kind) === factor.kind ? factor.name : []));

/** The factors that are series of the history. */
export const observedFactors = (market: MarketStructure): Factor[] => offerOf(market).factors.filter(({ key }) => key);
