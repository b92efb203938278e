# An illustrative US plan, in millions of dollars, steered by a multistage programme through 2009-2012. Each quarter the
# model is refitted to the real data up to that date, and the programme is solved again on a new tree.
name: us-multistage
as_of: 2012-12

history:
  file: ../data/us-quarterly.csv
  frequency: quarter
  from: 1970-03
  series:
    gap: { column: output_gap, unit: percent }
    prices: { column: cpi }
    short_rate: { column: tbill_3m, unit: percent }
    long_rate: { column: cmt_10y, unit: percent }
    bonds_5y: { column: bond_5y_tr }
    bonds_10y: { column: bond_10y_tr }
    equity: { column: equity_tr }
    commodities: { column: ppi_commodities }

market:
  model: two-layer-dcc
  macro:
    - { rate: gap, regressors: [lag1.gap] }
    - { index: prices, regressors: [lag1.prices, lag1.gap] }
    - { rate: short_rate, regressors: [lag1.short_rate, long_rate, lag1.long_rate, gap, lag1.gap, prices] }
    - { rate: long_rate, regressors: [lag1.long_rate, bonds_10y] } # the yield moves against the bond's return
  returns:
    - { index: bonds_5y, regressors: [lag1.long_rate] }
    - { index: bonds_10y, regressors: [lag1.long_rate] }
    - { index: equity, over: lag1.short_rate }
    - { index: commodities, regressors: [prices] }
  accounts: { money: short_rate }
  max_persistence: 0.95

assets:
  cash: { type: index, index: money }
  bonds_5y: { type: index, index: bonds_5y }
  bonds_10y: { type: index, index: bonds_10y }
  equity: { type: index, index: equity }
  commodities: { type: index, index: commodities }

liabilities:
  members: ../data/members-2007.csv
  scale: 0.000001
  mortality: ../data/us-life-table.csv
  indexation: { prices: 1 }
  paid: quarter
  valuation: { rate: 5%, growth: { prices: 2.5% } }

fund: { capital: 150, costs: { bonds_5y: 0.1%, bonds_10y: 0.1%, equity: 0.2%, commodities: 0.3% } }

tree: { times: [0.25, 1, 3], branching: [12, 9, 9] }

strategies:
  - { name: equity, type: fixed-mix, weights: { equity: 1 } } # the benchmark

optimize:
  method: multistage
  objective: targets
  terminal_wealth_weight: 0.2
  targets:
    - { time: 1, return: 3%, weight: 0.5 }
    - { time: 3, return: 4%, weight: 0.3 }
  bounds: { cash: [5%, 1], equity: [0, 60%], commodities: [0, 20%] }
  max_turnover: { share: 20%, exempt: [cash] }

backtest: { from: 2008-12, every: quarter, capital: 150 }

report:
  unit: $ million
  caveats:
    - The market data is real, but the plan and its members are illustrative.
    - Prices are monthly averages, which understates equity volatility, and the output gap is today's vintage.

cases: # a case is only backtested if it sets a key of the backtest
  free: { optimize.max_turnover: null, backtest.every: quarter }
  constant: { market.correlation: constant, backtest.every: quarter }
  constant-free: { market.correlation: constant, optimize.max_turnover: null, backtest.every: quarter }
  one-period:
    tree: { times: [1], branching: [200] }
    optimize.targets: [{ time: 1, return: 3%, weight: 0.8 }]
    backtest.every: quarter
  one-period-free:
    tree: { times: [1], branching: [200] }
    optimize.targets: [{ time: 1, return: 3%, weight: 0.8 }]
    optimize.max_turnover: null
    backtest.every: quarter
