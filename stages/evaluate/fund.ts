import type { Fund } from '../../finance/strategies/portfolio.js';

/** The study's own fund as an artifact, which is how a stress or a backtest date supplies theirs. */
export default function fund(settings: { fund: Fund }, _: object) {
  return { fund: settings.fund };
}
