import type { RUN_COLUMNS, TABLES, TableName } from './tables.js';

/** Columns that mean the same wherever they appear, unless a table says otherwise. */
export const COMMON_COLUMNS = {
  study: "The study's name.",
  as_of: 'The last day of its history; empty if it has none.',
  case: '`base`, or one of its cases.',
  strategy: "A strategy's name. The optimum is `optimal`.",
  asset: "An asset's name.",
  factor: 'A factor of the market model.',
  sample: '`train`, `test` or `tree`.',
  date: "A period's last day.",
  time: 'In years from `as_of`.',
  stage: 'Of the tree, from 0 at its root.',
  node: "A node's name.",
  weight: "A share of the fund's wealth, as a decimal.",
  quantile: 'The level, from 0 to 1.',
  std_error: 'The standard error of `value`, where it has one.',
  wealth: "In the study's unit of money.",
  liability_value: 'The value of the remaining claims.',
  funding_ratio: 'Wealth over the liability value; empty where nothing is owed.',
  point: "The point's place on its frontier, from 1.",
  frontier: '`surplus`, `surplus-unmatched`, `asset-only`, `max-sharpe` or `tree`.',
  lower: 'The 5% quantile of the simulation.',
  median: 'Its median.',
  upper: 'Its 95% quantile.',
} satisfies Record<keyof typeof RUN_COLUMNS, string> & Record<string, string>;

type Columns<Name extends TableName> = keyof (typeof TABLES)[Name];

/** The compiler asks for every table, and for every column that is not common. */
type Entry<Name extends TableName> = [
  about: string,
  columns: Record<Exclude<Columns<Name>, keyof typeof COMMON_COLUMNS>, string> & Partial<Record<Columns<Name>, string>>,
];

const MEASURED = { measure: 'What `value` is.', value: "The measure's value." };

export const DICTIONARY: { [Name in TableName]: Entry<Name> } = {
  history: ['The aligned inputs.', { series: 'As the study names it.', value: 'Rates are decimals.' }],
  parameters: [
    "The market model. Its CSV can be given back as `market.parameters`, and each model's page lists its terms.",
    { term: "A coefficient, a part of the starting state, or a fit's statistic.", value: "The term's value." },
  ],
  impulse_responses: [
    "A [VAR's](var-nelson-siegel.md) response to a shock of one standard deviation.",
    { shock: 'The variable that is shocked.', time: 'In years from the shock.', value: "The factor's response." },
  ],
  correlations: [
    "The [DCC model's](two-layer-dcc.md) correlations, for the step after each date.",
    { other: 'The second factor.', value: 'The correlation.' },
  ],
  funding: ['The balance sheet at time 0.', {}],
  weights: ['The fund of funds.', { weight: "The strategy's share of the capital and of every claim." }],
  allocation: ["Each strategy's holdings at time 0.", {}],
  risk: [
    "Each strategy's surplus at the horizon.",
    {
      ...MEASURED,
      measure: 'See [the measures](optimisation.md#the-risk-table), and for a tree [its own](multistage.md).',
    },
  ],
  frontier: [
    "The [surplus frontiers](surplus-frontier.md) on the training sample, or a [tree's](multistage.md).",
    {
      mean: 'Of the surplus.',
      sd: 'Its standard deviation.',
      target: "A tree's target at this point.",
      cvar: 'On a tree.',
    },
  ],
  frontier_allocation: ["Each point's holdings at time 0.", {}],
  theory: ["The lognormal model's [closed forms](lognormal.md).", MEASURED],
  tree_nodes: [
    'The [multistage](multistage.md) fund at every node.',
    {
      parent: 'Empty at the root.',
      probability: 'Of reaching the node from the root.',
      discount: 'What a unit here is worth at the parent.',
      claim: 'Paid here.',
      costs: "Of this node's trades.",
      wealth: 'After the claim and the costs.',
    },
  ],
  tree_policy: [
    'Its decision at every node.',
    {
      return: 'Gross, from the parent.',
      holding: 'After trading.',
      trade: 'Bought, or if negative sold.',
      cost: 'Of that trade.',
    },
  ],
  tree_scenarios: [
    'Its mean and its worst scenario, by stage.',
    {
      scenario: '`mean` or `worst`.',
      node: 'Empty for the mean.',
      variable: '`wealth`, `funding_ratio` or `weight.<asset>`.',
      value: "The variable's value.",
    },
  ],
  targets: [
    'Its shortfall targets.',
    {
      level: "The wealth wanted before that stage's claim.",
      weight: 'In the objective.',
      expected_shortfall: 'The mean amount by which it is missed.',
      hit_rate: 'The probability that it is met.',
    },
  ],
  objective_terms: [
    'Its objective, which is the sum of `weight` times `value`.',
    { term: 'What is measured.', confidence: 'Of a CVaR.', weight: 'With its sign.', value: 'Before weighting.' },
  ],
  constraints: [
    'Its constraints, by stage.',
    {
      constraint: 'Named after its setting.',
      assets: 'Those that it covers.',
      limit: "The setting's value.",
      least_slack: "Over the stage's nodes.",
      binding_probability: 'Of the nodes where it binds.',
    },
  ],
  fans: [
    'Quantiles through time. See [fans](results.md#fans).',
    { strategy: 'Empty for the market and the liabilities.', variable: 'What is followed.', value: 'The quantile.' },
  ],
  floors: ["CPPI's floors.", { floor_rate: 'At which the median claims are discounted.', value: 'The floor.' }],
  yield_curves: ["The model's nominal curve.", { maturity: 'In years.', value: 'A continuously compounded yield.' }],
  distribution: ['The final surplus of the optimum and of the best single strategy.', { value: 'The quantile.' }],
  gain: ["The optimum's lead.", { rival: 'The best single strategy.', value: "Its objective less the optimum's." }],
  risky_share: [
    'Risky share against wealth, in a few scenarios at one time.',
    { scenario: 'Its number.', share: 'Of the wealth, in the risky assets.' },
  ],
  convergence: ["The optimum's risk on ever more of a sample.", { ...MEASURED, scenarios: 'How many are used.' }],
  diagnostics: ["Tests of a fit's standardised residuals.", { ...MEASURED, p_value: 'Where the measure is a test.' }],
  moments: [
    "The history's moments, beside their spread over simulated paths that are as long.",
    { measure: 'The moment.', years: "The history's length.", historical: "The history's value." },
  ],
  stability: [
    "The first decision on [other trees](trees.md), the study's own first.",
    { branching: 'Such as `10-10-10`.', seed: "The tree's seed.", objective: 'Its best value on that tree.' },
  ],
  backtest: [
    'Each fund at each date of the [backtest](backtest.md).',
    {
      wealth: 'Before trading.',
      claims: 'Paid since the last date.',
      costs: "Of this date's trades.",
      turnover: 'Half of purchases plus sales, over the wealth.',
      net_return: 'Time-weighted since the last date, after costs.',
      drawdown: 'The fall of those returns from their peak.',
      status: '`decided`, or `kept` where this date failed.',
    },
  ],
  backtest_allocation: ['Its holdings after trading.', {}],
  backtest_summary: [
    'Its record.',
    {
      ...MEASURED,
      measure:
        '`final_wealth`, `final_funding_ratio`, `worst_funding_ratio`, `yearly_return`, `max_drawdown`, `yearly_turnover` or `costs`.',
    },
  ],
  backtest_forecast: [
    "What the first date's tree foresaw, and what happened.",
    { measure: '`lowest`, `mean`, `highest`, `worst_scenario` or `realised`.' },
  ],
  calibration: [
    'Where each outcome fell in the forecast made a year earlier.',
    {
      forecast_date: 'A year before `date`.',
      variable: 'A factor, or `funding_ratio`.',
      realised: "An index is its year's growth factor.",
      percentile: 'The share of the forecast below it.',
    },
  ],
  coverage: [
    'A test of those forecasts, on one a year.',
    {
      variable: 'A factor, or `funding_ratio`.',
      interval: 'The share that should fall inside.',
      forecasts: 'How many were tested.',
      inside: 'How many held.',
      p_value: 'Exact, binomial and two-sided.',
    },
  ],
  notes: [
    "Warnings, the optimiser's proof, and a backtest's hindsight and failed dates.",
    {
      kind: 'Such as `warning`, `hindsight` or `failure`.',
      date: "A backtest's date.",
      message: 'In whole sentences.',
    },
  ],
};
