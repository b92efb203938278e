import { covarianceOf, loadingsOf } from '../../../numerics/loadings.js';
import type { Matrix, Vector } from '../../../numerics/matrix.js';
import type { StructureOf } from '../../../schemas/factors.js';
import { correlationRows, type Parameter, readerOf, row } from '../parameters.js';

export type Structure = StructureOf<'lognormal'>;

/** dP/P = drift dt + volatility dW for each index, in years. */
export interface Market {
  rate: number;
  /** The traded indices, and then the liability if there is one. */
  names: string[];
  drifts: Vector;
  volatilities: Vector;
  correlations: Matrix;
}

/** Correlations written to six or seven places leave this much of a variance unexplained, or explained twice. */
export const ROUNDING = 1e-6;

export const namesOf = ({ indices, liability }: Structure): string[] => (liability ? [...indices, liability] : indices);

export function readMarket(structure: Structure, parameters: Parameter[]): Market {
  const { required, correlations } = readerOf(parameters);
  const names = namesOf(structure);
  const volatilities = names.map((name) => required(name, 'volatility'));
  return {
    rate: required(structure.short_rate, 'start', `, or set market.views.${structure.short_rate}`),
    names,
    drifts: names.map((name) => required(name, 'drift', `, or set market.views.${name}`)),
    volatilities,
    correlations: correlations(names),
  };
}

export const writeMarket = ({ short_rate }: Structure, market: Market): Parameter[] => [
  row(short_rate, 'start', market.rate),
  ...market.names.flatMap((name, i) => [
    row(name, 'drift', market.drifts[i]),
    row(name, 'volatility', market.volatilities[i]),
    ...correlationRows(market.names, market.correlations, i),
  ]),
];

/** [index][shock], lower triangular. The liability's own shock is the risk that cannot be hedged. */
export const shockLoadings = ({ volatilities, correlations }: Market): number[][] =>
  loadingsOf(covarianceOf(volatilities, correlations), ROUNDING);
