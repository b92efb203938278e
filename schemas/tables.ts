/** A `?` marks a column that may be null. Every table also starts with the columns of RUN_COLUMNS. */
export const TABLES = {
  history: { date: 'date', series: 'text', value: 'number' },
  parameters: { factor: 'text', term: 'text', value: 'number', std_error: 'number?' },
  impulse_responses: { shock: 'text', factor: 'text', time: 'number', value: 'number' },
  correlations: { date: 'date', factor: 'text', other: 'text', value: 'number' },
  funding: { wealth: 'number', liability_value: 'number?', funding_ratio: 'number?' },
  weights: { strategy: 'text', weight: 'number' },
  allocation: { strategy: 'text', asset: 'text', weight: 'number' },
  risk: { sample: 'text', strategy: 'text', measure: 'text', value: 'number', std_error: 'number?' },
  frontier: { frontier: 'text', point: 'integer', mean: 'number', sd: 'number', target: 'number?', cvar: 'number?' },
  frontier_allocation: { frontier: 'text', point: 'integer', asset: 'text', weight: 'number' },
  theory: { strategy: 'text', measure: 'text', value: 'number' },
  tree_nodes: {
    node: 'text',
    parent: 'text?',
    stage: 'integer',
    time: 'number',
    probability: 'number',
    discount: 'number',
    claim: 'number',
    costs: 'number',
    wealth: 'number',
    liability_value: 'number',
    funding_ratio: 'number?',
  },
  tree_policy: {
    node: 'text',
    asset: 'text',
    return: 'number',
    holding: 'number',
    weight: 'number?',
    trade: 'number',
    cost: 'number',
  },
  tree_scenarios: {
    scenario: 'text',
    stage: 'integer',
    time: 'number',
    node: 'text?',
    variable: 'text',
    value: 'number',
  },
  targets: { time: 'number', level: 'number', weight: 'number', expected_shortfall: 'number', hit_rate: 'number' },
  objective_terms: { term: 'text', time: 'number', confidence: 'number?', weight: 'number', value: 'number' },
  constraints: {
    constraint: 'text',
    assets: 'text?',
    stage: 'integer',
    time: 'number',
    limit: 'number',
    least_slack: 'number?',
    binding_probability: 'number',
  },
  fans: { strategy: 'text?', variable: 'text', time: 'number', quantile: 'number', value: 'number' },
  floors: { floor_rate: 'number', time: 'number', value: 'number' },
  yield_curves: { time: 'number', maturity: 'number', quantile: 'number', value: 'number' },
  distribution: { sample: 'text', strategy: 'text', quantile: 'number', value: 'number' },
  gain: { sample: 'text', rival: 'text', value: 'number', std_error: 'number?' },
  risky_share: { strategy: 'text', time: 'number', scenario: 'integer', wealth: 'number', share: 'number' },
  convergence: {
    sample: 'text',
    strategy: 'text',
    measure: 'text',
    scenarios: 'integer',
    value: 'number',
    std_error: 'number?',
  },
  diagnostics: { factor: 'text', measure: 'text', value: 'number', p_value: 'number?' },
  moments: {
    factor: 'text',
    measure: 'text',
    years: 'integer',
    historical: 'number',
    lower: 'number',
    median: 'number',
    upper: 'number',
  },
  stability: { branching: 'text', seed: 'integer', asset: 'text', weight: 'number', objective: 'number' },
  backtest: {
    date: 'date',
    strategy: 'text',
    wealth: 'number',
    liability_value: 'number?',
    funding_ratio: 'number?',
    claims: 'number',
    costs: 'number',
    turnover: 'number',
    net_return: 'number?',
    drawdown: 'number',
    status: 'text',
  },
  backtest_allocation: { date: 'date', strategy: 'text', asset: 'text', weight: 'number' },
  backtest_summary: { strategy: 'text', measure: 'text', value: 'number' },
  backtest_forecast: { date: 'date', measure: 'text', wealth: 'number' },
  calibration: {
    date: 'date',
    forecast_date: 'date',
    variable: 'text',
    realised: 'number',
    percentile: 'number',
    lower: 'number',
    median: 'number',
    upper: 'number',
  },
  coverage: { variable: 'text', interval: 'number', forecasts: 'integer', inside: 'integer', p_value: 'number' },
  notes: { kind: 'text', date: 'date?', message: 'text' },
} as const;

export const RUN_COLUMNS = { study: 'text', as_of: 'date?', case: 'text' } as const;

export type TableName = keyof typeof TABLES;

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

type CellOf<Type> = Type extends `${infer Base}?`
  ? CellOf<Base> | null
  : Type extends 'text' | 'date'
    ? string
    : number;

/** A row without the run's columns. Dates are YYYY-MM-DD. */
export type RowOf<Name extends TableName> = {
  -readonly [Column in keyof (typeof TABLES)[Name]]: CellOf<(typeof TABLES)[Name][Column]>;
};

export type ModelTables = { [Name in 'impulse_responses' | 'correlations']: RowOf<Name>[] };
