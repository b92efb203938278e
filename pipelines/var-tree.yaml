# Ferstl and Weissensteiner (2009): the published VAR, a tree of 10,000 leaves, and the CVaR of shareholder value.
# The paper only draws its cash flows, so these are inferred. docs/tree-studies.md compares the results.
name: var-tree

market: { model: var-nelson-siegel, parameters: ../data/var-tree-parameters.csv }

assets:
  equity: { type: index, index: equity }
  bond_3m: { type: zero-coupon, maturity: 0.25 }
  bond_5y: { type: zero-coupon, maturity: 5 }
  bond_10y: { type: zero-coupon, maturity: 10 }

liabilities: { cash_flows: ../data/var-tree-cash-flows.csv, paid: quarter, valuation: { rate: curve } }

fund:
  capital: 250
  costs: { equity: 1%, bond_5y: 0.5%, bond_10y: 0.5% }

tree: { times: [0.25, 0.5, 0.75, 1], branching: [10, 10, 10, 10], seed: 1 }

strategies: # Table 7
  - { name: short, type: fixed-mix, weights: { bond_3m: 1 } }
  - { name: equal, type: fixed-mix, weights: { equity: 25%, bond_3m: 25%, bond_5y: 25%, bond_10y: 25% } }
  - { name: equity-40, type: fixed-mix, weights: { equity: 40%, bond_3m: 20%, bond_5y: 20%, bond_10y: 20% } }

optimize:
  method: multistage
  objective: cvar
  confidence: 95%
  excess_return: 1.5%
  max_drawdown: 35
  bounds: { equity: [0, 1.3], bond_3m: [-0.3, 1], bond_5y: [0, 1.3], bond_10y: [0, 1.3] }

report:
  caveats:
    - The cash flows are inferred from a figure in Ferstl and Weissensteiner (2009), and are no real plan's.
    - The parameters are that paper's, and do not describe today's market.

cases:
  target-20: { optimize.excess_return: null, optimize.mean_at_least: 20 }
  no-drawdown-limit: { optimize.max_drawdown: null }
  confidence-80: { optimize.confidence: 80% }
  confidence-99: { optimize.confidence: 99% }
  no-cash-flows: # Table 8
    liabilities: null
    optimize.max_drawdown: null
    optimize.excess_return: null
    optimize.mean_at_least: 264
    optimize.frontier: [260, 262, 264, 266, 268, 270]
  stability: { tree.stability: { seeds: [2, 3] } }
