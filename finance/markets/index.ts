import type { MarketStructure, StructureOf } from '../../schemas/factors.js';
import type { History } from './history.js';
import { flatCurve, LognormalBlock } from './lognormal/dynamics.js';
import type { Curve, Dynamics, MarketBlock } from './market.js';
import type { Parameter } from './parameters.js';
import { economyCurve } from './regime-switching/curve.js';
import { RegimeSwitchingBlock } from './regime-switching/dynamics.js';
import { inferFactors } from './regime-switching/infer.js';
import { TwoLayerDccBlock } from './two-layer-dcc/dynamics.js';
import { inferAccounts } from './two-layer-dcc/observe.js';
import { nelsonSiegelCurve } from './var-nelson-siegel/curve.js';
import { residualLoadings, VarBlock } from './var-nelson-siegel/dynamics.js';
import { inferCurve } from './var-nelson-siegel/observe.js';
import { VeqcGarchBlock } from './veqc-garch/dynamics.js';

/** A fitted market: all that a simulation needs. A rate's value at time 0 is its term `start`. */
export interface MarketModel {
  structure: MarketStructure;
  parameters: Parameter[];
}

// Estimators have a registry of their own, so that editing one reruns no simulation unless the fit changes.
const DYNAMICS: { [Model in MarketStructure['model']]: Dynamics<StructureOf<Model>> } = {
  'veqc-garch': { Block: VeqcGarchBlock },
  'regime-switching': { Block: RegimeSwitchingBlock, curve: economyCurve, infer: inferFactors },
  lognormal: { Block: LognormalBlock, curve: flatCurve },
  'var-nelson-siegel': { Block: VarBlock, curve: nelsonSiegelCurve, loadings: residualLoadings, infer: inferCurve },
  'two-layer-dcc': { Block: TwoLayerDccBlock, infer: inferAccounts },
};

const dynamicsOf = ({ structure }: MarketModel) => DYNAMICS[structure.model] as Dynamics<MarketStructure>;

/** A block of scenarios at time 0. */
export function marketBlock(model: MarketModel): MarketBlock {
  const block = new (dynamicsOf(model).Block)(model.structure, model.parameters);
  block.reset();
  return block;
}

export const curveOf = (model: MarketModel): Curve | undefined =>
  dynamicsOf(model).curve?.(model.structure, model.parameters);

export const innovationLoadings = (model: MarketModel): number[][] | undefined =>
  dynamicsOf(model).loadings?.(model.structure, model.parameters);

/** The history with a series for every factor, those that the model infers included. */
export const completeHistory = (model: MarketModel, history: History): History => ({
  ...history,
  series: { ...history.series, ...dynamicsOf(model).infer?.(model.structure, model.parameters, history) },
});
