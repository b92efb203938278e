# Martellini's closed forms beside a simulation of the strategies that attain them. The parameters are illustrative.
name: lognormal

market:
  model: lognormal
  indices: [equity, bonds]
  liability: liability
  parameters: ../data/lognormal-parameters.csv

assets:
  cash: { type: money-market, rate: short_rate }
  equity: { type: index, index: equity }
  bonds: { type: index, index: bonds }

liabilities: { index: liability, scale: 100 }

fund: { funding_ratio: 110% }

scenarios: { train: 20000, years: 10, step: month }

strategies:
  - { type: two-fund, risk_aversion: 4 }
  - { type: floor-rule, risk_aversion: 4, floor: 90% }

report:
  strategies: [two-fund-g4, floor-rule-g4-k90]
  funding_floor: 90%
  caveats:
    - The parameters are illustrative, and are fitted to no market.
    - The interest rate and the volatilities are constant, and the liability is an index that pays nothing.
