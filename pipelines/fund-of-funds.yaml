# Hilli, Koivu and Pennanen (2010), "Optimal construction of a fund of funds", in billions of euros.
# The market's parameters are the paper's. It prints neither its members nor its grids, so both are illustrative.
name: fund-of-funds

market:
  model: veqc-garch
  short_rate: short_rate
  bond_yield: bond_yield
  indices: [euro_equity, us_equity, real_estate, wages, prices]
  parameters: ../data/fund-of-funds-parameters.csv

assets:
  cash: { type: money-market, rate: short_rate }
  bonds: { type: bond-fund, yield: bond_yield, duration: 5 }
  euro_equity: { type: index, index: euro_equity }
  us_equity: { type: index, index: us_equity }
  real_estate: { type: index, index: real_estate }

liabilities:
  members: ../data/members.csv
  scale: 0.000001039 # chosen so that the median claims are worth 223 at 5%
  mortality: ../data/us-life-table.csv
  indexation:
    accrued: { wages: 0.8, prices: 0.2 }
    in_payment: { wages: 0.2, prices: 0.8 }
  valuation: { rate: 5% }

fund: { capital: 225, deficit: { borrow: cash } }

scenarios: { train: 20000, test: 100000, years: 82, step: year, seed: 1, chunk_size: 5000 }

mixes:
  safe: { cash: 0.2, bonds: 0.8 }
  risky: { euro_equity: 0.4, us_equity: 0.4, real_estate: 0.2 }

strategies: # 5 + 11 + 20 + 40 funds
  - { name: cash, type: buy-and-hold, weights: { cash: 1 } }
  - { name: bonds, type: buy-and-hold, weights: { bonds: 1 } }
  - { name: euro_equity, type: buy-and-hold, weights: { euro_equity: 1 } }
  - { name: us_equity, type: buy-and-hold, weights: { us_equity: 1 } }
  - { name: real_estate, type: buy-and-hold, weights: { real_estate: 1 } }
  - { type: fixed-mix, risky_share: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1] }
  - { type: target-date, risky_share: 0.2, final_share: [0.15, 0.1, 0.05, 0] }
  - { type: target-date, risky_share: 0.4, final_share: [0.3, 0.2, 0.1, 0] }
  - { type: target-date, risky_share: 0.6, final_share: [0.45, 0.3, 0.15, 0] }
  - { type: target-date, risky_share: 0.8, final_share: [0.6, 0.4, 0.2, 0] }
  - { type: target-date, risky_share: 1, final_share: [0.75, 0.5, 0.25, 0] }
  - { type: cppi, multiplier: [1, 2, 3, 4], floor_rate: [3%, 4%, 5%, 6%, 7%], cap: [0.5, 1] }

optimize: { method: fund-of-funds, risk: cvar, confidence: 97.5% }

report:
  unit: € billion
  caveats: [The members and the grids of strategies are illustrative.]

cases:
  confidence-99: { optimize.confidence: 99% }
  confidence-95: { optimize.confidence: 95% }
  confidence-90: { optimize.confidence: 90% }
  confidence-80: { optimize.confidence: 80% }
  no-claims: { liabilities: null }
  no-claims-99: { liabilities: null, optimize.confidence: 99% }
  no-claims-95: { liabilities: null, optimize.confidence: 95% }
  no-claims-90: { liabilities: null, optimize.confidence: 90% }
  no-claims-80: { liabilities: null, optimize.confidence: 80% }
