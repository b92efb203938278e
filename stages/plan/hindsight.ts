import { listed } from '../../errors.js';
import type { StudyWith } from './world.js';

/** The inputs of a backtest that nobody had on its dates. */
export function hindsightIn({ market, liabilities, backtest }: StudyWith<'market' | 'backtest'>): string[] {
  const views = Object.keys(market.views).sort();
  return [
    'The history is the latest vintage, so each date sees revisions that were published after it.',
    'The model, its settings, the assets and the strategies were chosen today.',
    views.length > 0 && `The long-run views on ${listed(views)} are today's, and apply at every date.`,
    market.model === 'regime-switching' &&
      !market.parameters &&
      "The estimator's priors were chosen with US data to 2022 in view.",
    market.parameters && 'The parameters are given, not refitted: only the starting state follows each date.',
    'exclude' in market &&
      market.exclude.length > 0 &&
      'The periods left out of the fit were recognised as outliers afterwards.',
    (backtest.liabilities ?? liabilities)?.members &&
      'One life table applies at every date, and deaths follow it exactly.',
    liabilities && !backtest.liabilities && `Today's liabilities stand for those of ${backtest.from}, as they are.`,
    backtest.capital === undefined && `Today's fund stands for that of ${backtest.from}.`,
  ].filter((note) => typeof note === 'string');
}
