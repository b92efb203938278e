import type { MarketSettings } from './market.js';

/** What a model's parameters need beside them to be simulated. */
export type MarketStructure = Pick<MarketSettings, 'model' | 'short_rate' | 'bond_yield' | 'indices'>;

export const structureOf = ({ model, short_rate, bond_yield, indices }: MarketStructure): MarketStructure => ({
  model,
  short_rate,
  bond_yield,
  indices,
});

export type FactorKind = 'rate' | 'index';

/** The variables that a market simulates, in its own order. Each is named after its series in the history. */
export function factorsOf(structure: MarketStructure): { name: string; kind: FactorKind }[] {
  return [
    { name: structure.short_rate, kind: 'rate' },
    { name: structure.bond_yield, kind: 'rate' },
    ...structure.indices.map((index) => ({ name: index, kind: 'index' as const })),
  ];
}

export const factorNames = (structure: MarketStructure, kind?: FactorKind): string[] =>
  factorsOf(structure)
    .filter((factor) => (kind ?? factor.kind) === factor.kind)
    .map((factor) => factor.name);
