# The study that `npm run freeze` keeps with each release. The plan is illustrative, and the history is the shipped one.
name: frozen

history:
  file: history.csv
  series:
    short_rate: { column: tbill_3m, unit: percent }
    bond_yield: { column: cmt_5y, unit: percent }
    equity: { column: equity_tr }
    prices: { column: cpi }

market:
  model: veqc-garch
  short_rate: short_rate
  bond_yield: bond_yield
  indices: [equity, prices]
  rate_shift: 2%
  views: { short_rate: 3.5%, bond_yield: 4.5%, equity: 7%, prices: 2% }

assets:
  cash: { type: money-market, rate: short_rate }
  bonds: { type: bond-fund, yield: bond_yield, duration: 5 }
  equity: { type: index, index: equity }

liabilities:
  members: members.csv
  mortality: life.csv
  indexation: { accrued: { prices: 1 }, in_payment: { prices: 1 } }
  valuation: { rate: bond_yield }

fund: { capital: 100, deficit: { borrow: cash } }
scenarios: { train: 128, test: 128, years: 4, seed: 1 }
mixes: { safe: { cash: 0.2, bonds: 0.8 }, risky: { equity: 1 } }

strategies:
  - { type: fixed-mix, risky_share: [0, 0.5, 1] }
  - { type: cppi, multiplier: 2, floor_rate: 5% }

optimize: { method: fund-of-funds, risk: cvar, confidence: 90% }
backtest: { from: 2006-06, every: quarter, capital: 90, scenarios: 128, compare: [fixed-mix-50] }
report: { html: false }
