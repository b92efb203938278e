import { type Fund, wealthOf } from '../../finance/strategies/portfolio.js';

/** The study's own fund as an artifact, which is how a stress or a backtest date supplies theirs. */
export default function fund(
  { fund: { funding_ratio, ...given } }: { fund: Fund & { funding_ratio?: number } },
  { liability = 0 }: { liability?: number },
): { fund: Fund } {
  if (funding_ratio === undefined) return { fund: given };
  return { fund: { ...given, capital: funding_ratio * liability - wealthOf({ ...given, capital: 0 }) } };
}
