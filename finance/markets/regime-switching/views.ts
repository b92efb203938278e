import { InputError } from '../../../errors.js';
import { dot } from '../../../numerics/matrix.js';
import type { RegimeSwitchingSettings } from '../../../schemas/market.js';
import { checkViewable } from '../views.js';
import { bondYield } from './curve.js';
import { type Economy, equityGrowth, type Rates, type Structure } from './economy.js';

export type Settings = Omit<RegimeSwitchingSettings, 'parameters'>;

export function checkViews({ views, short_rate, bond_yield, prices, equity }: Settings): void {
  checkViewable(views, [short_rate, 'real_rate', bond_yield, prices, equity]);
  if (short_rate in views && 'real_rate' in views) {
    throw new InputError(`market.views.${short_rate} and market.views.real_rate both set the real rate. Keep one.`);
  }
}

/** Ignores rounding, so that a table given back under the same views does not change. */
const moved = (value: number, change: number) => (Math.abs(change) < 1e-12 ? value : value + change);

/** The rates with the risk premium that makes `longRun` the bond yield's mean. */
export function withMeanYield(structure: Structure, rates: Rates, longRun: number): Rates {
  const meanYield = (riskPremium: number) => {
    const { constant, loadings } = bondYield(structure, { ...rates, riskPremium });
    return constant + dot(loadings, [rates.realMean, rates.realMean, rates.inflationMean]);
  };
  const present = meanYield(rates.riskPremium);
  const slope = meanYield(rates.riskPremium + 1) - present;
  return { ...rates, riskPremium: moved(rates.riskPremium, (longRun - present) / slope) };
}

/** Views move the long run, and leave speeds and risks as they are. */
export function withViews(settings: Settings, economy: Economy): Economy {
  const views: Record<string, number | undefined> = settings.views;
  const [short, long] = [views[settings.short_rate], views[settings.bond_yield]];
  const [prices, equity] = [views[settings.prices], views[settings.equity]];

  let rates = { ...economy.rates };
  if (prices !== undefined) rates.inflationMean = Math.log1p(prices) + rates.priceNoise ** 2 / 2;
  rates.realMean = short === undefined ? (views.real_rate ?? rates.realMean) : short - rates.inflationMean;
  if (long !== undefined) rates = withMeanYield(settings, rates, long);

  const gap = equity === undefined ? 0 : Math.log1p(equity) - equityGrowth({ ...economy, rates });
  const regimes = economy.regimes.map((regime) => ({
    ...regime,
    drift: moved(regime.drift, gap / economy.stepsPerYear),
  }));
  return { ...economy, rates, regimes };
}
