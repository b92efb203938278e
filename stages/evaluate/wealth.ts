import type { Fund } from '../../finance/strategies/portfolio.js';
import { blendedWealth, type Projection, type Scenarios } from '../../finance/strategies/project.js';
import type { Outlook } from '../../finance/strategies/strategy.js';

/** Wealth along one chunk's paths, for a blend of strategies; without `weights`, for the only strategy. */
export default function wealth(
  { strategies, horizon, rules }: Omit<Projection, 'fund'>,
  { fund, outlook, weights = [1], ...scenarios }: Scenarios & { fund: Fund; outlook?: Outlook; weights?: number[] },
) {
  const held = strategies.filter((_, i) => weights[i] !== 0);
  const projection = { strategies: held, horizon: { ...horizon, outlook }, rules, fund };
  const shares = weights.filter((weight) => weight !== 0);
  return { wealth: blendedWealth(projection, shares, scenarios) };
}
