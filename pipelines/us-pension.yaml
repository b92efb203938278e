# A closed US defined-benefit plan, in millions of dollars. The market data is real; the plan is illustrative.
name: us-pension
# No as_of: the study runs to the last month that every series covers, so a new quarter only needs new rows.

history: # the series that the market is fitted to, each from a column of the file
  file: ../data/us-monthly.csv
  frequency: month
  from: 1985-01
  series:
    short_rate: { column: tbill_3m, unit: percent }
    bond_yield: { column: cmt_5y, unit: percent }
    equity: { column: equity_tr }
    wages: { column: wage }
    prices: { column: cpi }

market: # how rates, equity, wages and prices move together
  model: veqc-garch
  short_rate: short_rate
  bond_yield: bond_yield
  indices: [equity, wages, prices]
  rate_shift: 2% # plain logs fail near zero rates
  views: { short_rate: 3.5%, bond_yield: 4.5%, equity: 7% } # long-run medians
  fixed: { equity: { ar: 0 } } # monthly averages give returns a false autocorrelation
  exclude: [{ from: 2020-03, to: 2020-05 }] # lay-offs made the average wage jump

assets: # what the fund can hold, each priced from the market's factors
  cash: { type: money-market, rate: short_rate }
  bonds: { type: bond-fund, yield: bond_yield, duration: 5 }
  equity: { type: index, index: equity }

liabilities:
  members: ../data/members.csv # for an actuary's projection, give cash_flows instead, without mortality
  scale: 0.000001 # dollars to millions
  mortality: ../data/us-life-table.csv
  indexation: # what pensions grow with, before and after retirement
    accrued: { wages: 0.8, prices: 0.2 }
    in_payment: { wages: 0.2, prices: 0.8 }
  valuation: { rate: bond_yield, spread: 0.5% } # the rate that discounts them

fund: { capital: 225, deficit: { borrow: cash } } # today's wealth, and the asset that a deficit is owed in

# The optimiser sees the training scenarios, and is judged on the test ones. Fewer of both give a quicker draft.
scenarios: { train: 20000, test: 100000, years: 82, step: year, seed: 1, chunk_size: 5000 }

mixes: # each strategy moves its wealth between these two
  safe: { cash: 0.2, bonds: 0.8 }
  risky: { equity: 1 }

strategies: # a list gives a strategy for each of its values
  - { type: fixed-mix, risky_share: [0, 0.2, 0.4, 0.6, 0.8, 1] }
  - { type: cppi, multiplier: [1, 2, 3, 4], floor_rate: [4%, 5%, 6%], cap: 1 }

# Blends the strategies so that the mean of the worst 2.5% of final surpluses is as high as it can be.
optimize: { method: fund-of-funds, risk: cvar, confidence: 97.5% }

backtest: # repeats the study at each past date on what was known then, with the fund as it stood at the first
  from: 2007-12
  every: quarter
  capital: 200
  liabilities: { members: ../data/members-2007.csv, scale: 0.000001 }
  scenarios: 10000 # at each date
  compare: [fixed-mix-0, fixed-mix-60, cppi-m2-r5]

report:
  unit: $ million
  caveats:
    - The market data is real, but the plan and its members are illustrative.
    - Prices and yields are monthly averages, which understates equity volatility, and the yields are par yields.
    - The history starts in 1985, so it holds one long fall in rates and no decade of high inflation.

cases: # what-ifs: each overrides dotted keys, and shares the rest of the work
  bolder: { optimize.confidence: 90% }
  no-claims: { liabilities: null }
  equity-crash: { stress: { indices: { equity: -30% }, policy: held } }
  rates-down: { stress: { rates: { short_rate: -1%, bond_yield: -1% }, policy: held } }
  longevity: { stress: { mortality: -20%, policy: reoptimized } }
  protected: # extended CPPI, with a portfolio that follows the liability value as its safe asset
    assets.matching: { type: matching }
    strategies.2: { type: extended-cppi, multiplier: [2, 4], floor: [70%, 80%], safe: { matching: 1 } }
