# The plan of us-pension.yaml with pensions that follow prices, in a regime-switching economy fitted to US data.
# The market data is real; the plan is illustrative. Millions of dollars.
name: us-ldi

history:
  file: ../data/us-monthly.csv
  from: 1985-01
  series:
    short_rate: { column: tbill_3m, unit: percent }
    bond_yield: { column: cmt_10y, unit: percent }
    prices: { column: cpi }
    equity: { column: equity_tr }

market: { model: regime-switching, maturity: 10 }

assets:
  cash: { type: index, index: bank }
  equity: { type: index, index: equity }
  bonds: { type: zero-coupon, maturity: 10 }
  linkers: { type: ladder, years: 30, indexed: true, rolling: true }

liabilities:
  members: ../data/members.csv
  scale: 0.000001
  mortality: ../data/us-life-table.csv
  indexation: { prices: 1 }
  valuation: { rate: curve }

fund: { funding_ratio: 105%, surplus: present-value }

scenarios: { train: 10000, test: 20000, years: 15 }

mixes:
  safe: { linkers: 1 }
  risky: { equity: 0.8, bonds: 0.2 }

strategies:
  - { type: fixed-mix, risky_share: [0, 0.2, 0.4, 0.6] }
  - { type: extended-cppi, multiplier: [2, 3, 4], floor: [80%, 90%] }

optimize: { method: fund-of-funds, risk: mean-cvar, mean_weight: 0.5, confidence: 95% }

backtest:
  from: 2007-12
  every: quarter
  liabilities: { members: ../data/members-2007.csv, scale: 0.000001 }
  compare: [fixed-mix-0, fixed-mix-60, extended-cppi-m3-k80]

report:
  unit: $ million
  caveats:
    - The market data is real, but the plan and its members are illustrative.
    - Prices and yields are monthly averages, which understates equity volatility, and the yields are par yields.
    - The prices of index-linked bonds come from the model, not from a market.
