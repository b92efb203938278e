assets:
  bonds:
    duration: 5
    type: bond-fund
    yield: bond_yield
  cash:
    rate: short_rate
    type: money-market
  equity:
    index: equity
    type: index
backtest:
  capital: 90
  compare:
    - fixed-mix-50
  every: quarter
  from: 2006-06
  scenarios: 128
cases: {}
fund:
  capital: 100
  deficit:
    borrow: cash
history:
  file: history.csv
  series:
    bond_yield:
      column: cmt_5y
      unit: percent
    equity:
      column: equity_tr
    prices:
      column: cpi
    short_rate:
      column: tbill_3m
      unit: percent
liabilities:
  indexation:
    accrued:
      prices: 1
    in_payment:
      prices: 1
  members: members.csv
  mortality: life.csv
  valuation:
    rate: bond_yield
market:
  bond_yield: bond_yield
  indices:
    - equity
    - prices
  model: veqc-garch
  rate_shift: 2%
  short_rate: short_rate
  views:
    bond_yield: 4.5%
    equity: 7%
    prices: 2%
    short_rate: 3.5%
mixes:
  risky:
    equity: 1
  safe:
    bonds: 0.8
    cash: 0.2
name: frozen
optimize:
  confidence: 90%
  method: fund-of-funds
  risk: cvar
report:
  html: false
scenarios:
  seed: 1
  test: 128
  train: 128
  years: 4
strategies:
  - risky_share:
      - 0
      - 0.5
      - 1
    type: fixed-mix
  - floor_rate: 5%
    multiplier: 2
    type: cppi
