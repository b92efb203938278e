import { type Equation, LAYERS, variableOf } from './equations.js';
import type { MarketSettings } from './market.js';
import type { ModelTables } from './tables.js';

type Settings<Model> = Extract<MarketSettings, { model: Model }>;

/** What a model's parameters need beside them to be simulated. */
export type MarketStructure =
  | Pick<Settings<'veqc-garch'>, 'model' | 'short_rate' | 'bond_yield' | 'indices'>
  | Omit<Settings<'regime-switching'>, 'views' | 'parameters'>
  | Omit<Settings<'lognormal'>, 'views' | 'parameters'>
  | Pick<Settings<'var-nelson-siegel'>, 'model' | 'equity' | 'indices' | 'curve' | 'price' | 'dividend'>
  | Pick<Settings<'two-layer-dcc'>, 'model' | 'macro' | 'returns' | 'accounts' | 'discount_rate'>;

export type StructureOf<Model> = Extract<MarketStructure, { model: Model }>;

export function structureOf(market: MarketStructure): MarketStructure {
  switch (market.model) {
    case 'veqc-garch': {
      const { model, short_rate, bond_yield, indices } = market;
      return { model, short_rate, bond_yield, indices };
    }
    case 'regime-switching': {
      const { model, short_rate, bond_yield, prices, equity, maturity, pricing } = market;
      return { model, short_rate, bond_yield, prices, equity, maturity, pricing };
    }
    case 'lognormal': {
      const { model, short_rate, indices, liability } = market;
      return { model, short_rate, indices, ...(liability && { liability }) };
    }
    case 'var-nelson-siegel': {
      const { model, equity, indices, curve, price, dividend } = market;
      return {
        model,
        equity,
        indices,
        ...(curve && { curve }),
        ...(price && { price }),
        ...(dividend && { dividend }),
      };
    }
    case 'two-layer-dcc': {
      const { model, macro, returns, accounts, discount_rate } = market;
      return { model, macro, returns, accounts, ...(discount_rate && { discount_rate }) };
    }
  }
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
interface Offer {
  factors: Factor[];
  /** Series of the history that it is fitted to but does not simulate, such as dividends. */
  inputs?: Factor[];
  /** What its fit publishes beside the parameters. */
  tables?: (keyof ModelTables)[];
  /** The rate that values liabilities, unless there is a curve or the study says otherwise. */
  discountRate: string;
  /** The factors that its zero-coupon prices depend on, and the price index of its real curve if it has one. */
  curve?: { factors: string[]; prices?: string };
}

/** The rates that drive the regime-switching economy. */
export const ECONOMY_STATE = ['real_rate', 'real_target', 'inflation'];

export const CURVE_FACTORS = ['level', 'slope', 'curvature'];

/** The variables of the vector autoregression, before any further indices. */
export const VAR_STATE = ['equity_return', 'dividend_price', ...CURVE_FACTORS];

const observed = (name: string, kind: FactorKind, ...key: (string | number)[]): Factor => ({ name, kind, key });
const listedIndices = (indices: string[]) => indices.map((name, i) => observed(name, 'index', 'indices', i));

export function offerOf(market: MarketStructure): Offer {
  if (market.model === 'var-nelson-siegel') return varOffer(market);
  if (market.model === 'two-layer-dcc') return twoLayerOffer(market);
  const shortRate = observed(market.short_rate, 'rate', 'short_rate');
  switch (market.model) {
    case 'veqc-garch':
      return {
        factors: [shortRate, observed(market.bond_yield, 'rate', 'bond_yield'), ...listedIndices(market.indices)],
        discountRate: market.bond_yield,
      };
    case 'regime-switching':
      return {
        factors: [
          { ...shortRate, derived: true },
          { ...observed(market.bond_yield, 'rate', 'bond_yield'), derived: true },
          observed(market.prices, 'index', 'prices'),
          observed(market.equity, 'index', 'equity'),
          ...ECONOMY_STATE.map((name): Factor => ({ name, kind: 'rate' })),
          { name: 'bank', kind: 'index' },
        ],
        discountRate: market.bond_yield,
        curve: { factors: ECONOMY_STATE, prices: market.prices },
      };
    case 'lognormal':
      return {
        factors: [
          shortRate,
          ...listedIndices(market.indices),
          ...(market.liability ? [observed(market.liability, 'index', 'liability')] : []),
        ],
        discountRate: market.short_rate,
        curve: { factors: [market.short_rate] },
      };
  }
}

function varOffer({ equity, indices, curve = {}, price, dividend }: StructureOf<'var-nelson-siegel'>): Offer {
  return {
    factors: [
      observed(equity, 'index', 'equity'),
      ...listedIndices(indices),
      ...CURVE_FACTORS.map((name): Factor => ({ name, kind: 'rate' })),
      { name: 'short_rate', kind: 'rate', derived: true },
    ],
    inputs: [
      ...(price ? [observed(price, 'index', 'price')] : []),
      ...(dividend ? [observed(dividend, 'index', 'dividend')] : []),
      ...Object.keys(curve)
        .sort((a, b) => Number(a) - Number(b))
        .map((maturity) => observed(curve[maturity], 'rate', 'curve', maturity)),
    ],
    tables: ['impulse_responses'],
    discountRate: 'short_rate',
    curve: { factors: CURVE_FACTORS },
  };
}

function twoLayerOffer(market: StructureOf<'two-layer-dcc'>): Offer {
  const kindOf = ({ rate }: Equation): FactorKind => (rate ? 'rate' : 'index');
  const variables = LAYERS.flatMap((layer) =>
    market[layer].map((equation, i) => observed(variableOf(equation), kindOf(equation), layer, i, kindOf(equation))),
  );
  const accounts = Object.keys(market.accounts).sort();
  return {
    factors: [...variables, ...accounts.map((name): Factor => ({ name, kind: 'index' }))],
    tables: ['correlations'],
    discountRate: market.discount_rate ?? (market.macro.findLast(({ rate }) => rate)?.rate as string),
  };
}

export const factorNames = (market: MarketStructure, kind?: FactorKind): string[] =>
  offerOf(market).factors.flatMap((factor) => ((kind ?? factor.kind) === factor.kind ? factor.name : []));

/** The factors that are series of the history. */
export const observedFactors = (market: MarketStructure): Factor[] => offerOf(market).factors.filter(({ key }) => key);

/** Every series of the history that the model reads. */
export const seriesOf = (market: MarketStructure): Factor[] => [
  ...observedFactors(market),
  ...(offerOf(market).inputs ?? []),
];

/** The random shocks in a step. Given parameters may add noise, and with it shocks, that only their file shows. */
export function fewestShocks(market: MarketSettings): number {
  if (market.model === 'regime-switching') return market.parameters ? 7 : 8;
  if (market.model === 'var-nelson-siegel') return VAR_STATE.length + market.indices.length;
  return observedFactors(market).length - (market.model === 'lognormal' ? 1 : 0);
}
