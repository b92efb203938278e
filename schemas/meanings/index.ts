import { FUND } from './fund.js';
import { INPUTS } from './inputs.js';
import { MARKET } from './market.js';
import { OPTIMISERS } from './optimisers.js';

export { READING } from './inputs.js';

/**
 * What each key of a study means, for editors and the manual. It is kept apart from the schemas, so that rewording it
 * reruns no task. A section is known by its dotted path, with `*` for any name or place in a list. One that is followed
 * by a model, type or method holds what differs there.
 */
export const MEANINGS: Record<string, Record<string, string>> = {
  '': {
    version: "The study file's format.",
    name: "The study's name, which is also its results' folder.",
    as_of: 'The last month used; later rows are ignored. By default, the last that every series covers.',
    history: 'The series that the market is fitted to, and that a backtest replays.',
    market: 'The model of how rates and indices move.',
    assets: 'What the fund can hold, by name.',
    liabilities: 'What the fund owes. Give one of `members`, `cash_flows` and `index`.',
    fund: 'What the fund has, and the terms that it trades on.',
    scenarios: 'The paths to simulate, or to read from a file.',
    tree: 'A scenario tree, for the multistage optimiser.',
    mixes: 'By name, weights on the assets that sum to 1. Strategies use `safe` and `risky` unless they name others.',
    strategies: 'The ways to invest. A list in place of a number gives a strategy for each of its values.',
    optimize: 'What to choose, and by what measure.',
    stress: 'An instant shock at time 0. It is usually set in a case.',
    backtest: 'Repeats the study at past dates, on what was known then.',
    report: 'What the report shows.',
    cases: 'What-ifs by name, each overriding dotted keys: `bolder: { optimize.confidence: 90% }`. Null removes a key.',
  },
  ...INPUTS,
  ...MARKET,
  ...FUND,
  ...OPTIMISERS,
  stress: {
    rates: "By rate of the market's state, what is added to it.",
    indices: 'By index, its relative jump, such as -30%.',
    mortality: 'A relative change in every probability of death.',
    policy: 'Whether to keep the unstressed weights on the strategies, or to choose again.',
  },
  backtest: {
    from: 'The first date.',
    every: 'How often the fund refits, optimises and trades.',
    capital: "Cash at the first date. By default, the study's fund.",
    liabilities:
      "As they stood at the first date. Keys left out come from the study's, but `scale` goes with its file.",
    scenarios: 'Training scenarios at each date. By default `scenarios.train`, but at most 2,000.',
    compare: 'The strategies to run beside the optimum. By default, the entries that have a `name`.',
  },
  report: {
    strategies: 'The strategies whose wealth gets a fan, beside the optimum.',
    funding_floor: 'A funding ratio whose breaches are counted.',
    html: 'Whether to write report.html beside the tables.',
    unit: 'A label for amounts, such as $ million. It converts nothing.',
    caveats: "Sentences that join the warnings on the report's first screen.",
  },
};
