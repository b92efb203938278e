# Hosseinzadeh (2017): a pension fund with shortfall targets on a tree of 2,048 leaves, in euros. The coefficients are
# those of the thesis's appendix; its GARCH and DCC weights and its start are assumed. An example, not advice.
# docs/tree-studies.md compares the results.
name: dcc-tree

market:
  model: two-layer-dcc
  parameters: ../data/dcc-tree-parameters.csv
  macro:
    - { rate: gap, regressors: [lag1.gap, lag2.gap] }
    - { index: prices, regressors: [lag1.prices, gap, lag1.gap, lag2.gap] }
    - { rate: short_rate, regressors: [prices, gap] }
    - { rate: long_rate, regressors: [lag1.long_rate, gap, lag1.prices] }
  returns:
    - { index: euro_bonds, regressors: [lag1.euro_bonds, equity, gap, long_rate] }
    - { index: other_bonds, regressors: [lag1.other_bonds, equity, prices] }
    - { index: linkers, regressors: [prices, lag1.short_rate, long_rate] }
    - { index: equity, over: lag1.short_rate, regressors: [lag1.long_rate, lag1.prices] }
    - { index: commodities, regressors: [equity, lag1.linkers, lag1.gap, prices] }
  accounts: { money: short_rate }

assets:
  cash: { type: money-market, rate: 0% }
  money: { type: index, index: money }
  euro_bonds: { type: index, index: euro_bonds }
  other_bonds: { type: index, index: other_bonds }
  linkers: { type: index, index: linkers }
  equity: { type: index, index: equity }
  commodities: { type: index, index: commodities }

liabilities: # ten times the appendix's benefits, which makes the fund 100% funded, as the text says it is
  cash_flows: ../data/dcc-tree-cash-flows.csv
  indexation: { prices: 1 }
  valuation: { rate: 2.18% }

fund: { capital: 8250000 }

tree: { times: [0.5, 1, 2, 3, 5, 7, 10], branching: [4, 4, 4, 4, 2, 2, 2], children: sampled, seed: 1 }

optimize:
  method: multistage
  objective: targets
  terminal_wealth_weight: 0.2
  targets:
    - { time: 1, return: 4%, weight: 0.5 }
    - { time: 3, wealth: 6290000, weight: 0.3 } # 5% a year after the first, less the expected benefits
  bounds: { cash: [5%, 1], linkers: [0, 30%], equity: [0, 20%], commodities: [0, 20%] }
  max_turnover: { share: 50%, exempt: [cash] }

report:
  unit: €
  caveats: [The GARCH and DCC weights and the starting state are assumed.]

cases:
  constant-correlation: { market.correlation: constant }
  no-turnover-limit: { optimize.max_turnover: null }
  short-target: { optimize.targets.0.weight: 1, optimize.targets.1.weight: 0, optimize.terminal_wealth_weight: 0 }
  medium-target: { optimize.targets.0.weight: 0, optimize.targets.1.weight: 1, optimize.terminal_wealth_weight: 0 }
  final-wealth: { optimize.targets.0.weight: 0, optimize.targets.1.weight: 0, optimize.terminal_wealth_weight: 1 }
  small-trees:
    tree.branching: [4, 2, 2, 2, 2, 2, 2]
    tree.stability: { seeds: [2, 3], branching: [[16, 2, 2, 2, 2, 2, 2]] }
