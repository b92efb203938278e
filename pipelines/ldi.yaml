# Martellini, "Dynamic Allocation Decisions in the Presence of Liability Constraints": twenty yearly payments of 100,
# indexed to prices, in the economy of Ahlgrim, D'Arcy and Gorvett (2004). docs/ldi.md compares the results.
name: ldi

market:
  model: regime-switching
  parameters: ../data/ldi-parameters.csv
  pricing: paper # prices leave out the correlations, which is what gives the paper's 1777.15

assets:
  cash: { type: index, index: bank }
  stocks: { type: index, index: equity }
  bonds: { type: ladder, years: 20 } # a nominal zero for each payment
  matching: { type: matching }

liabilities:
  cash_flows: ../data/ldi-cash-flows.csv
  indexation: { prices: 1 }
  valuation: { rate: curve }

fund: { funding_ratio: 100%, deficit: { borrow: cash }, surplus: present-value }

scenarios: { train: 20000, test: 50000, years: 20, step: year, seed: 1 }

mixes:
  safe: { matching: 1 }
  risky: { stocks: 28.5%, bonds: 71.5% }

strategies:
  # Exhibit 3
  - { name: mix-a, type: fixed-mix, weights: { matching: 1 } }
  - { name: mix-b, type: fixed-mix, weights: { stocks: 19%, bonds: 22%, matching: 59% } }
  - { name: mix-c, type: fixed-mix, weights: { stocks: 43%, bonds: 41%, matching: 16% } }
  - { name: mix-d, type: fixed-mix, weights: { stocks: 52%, bonds: 45%, matching: 3% } }
  - { name: mix-a-unmatched, type: fixed-mix, weights: { stocks: 10%, bonds: 90% } }
  - { name: mix-b-unmatched, type: fixed-mix, weights: { stocks: 20%, bonds: 80% } }
  - { name: mix-c-unmatched, type: fixed-mix, weights: { stocks: 43%, bonds: 57% } }
  - { name: mix-d-unmatched, type: fixed-mix, weights: { stocks: 51%, bonds: 49% } }
  # Exhibits 6 and 7
  - { name: dynamic, type: extended-cppi, multiplier: [2, 3, 4], floor: [90%, 95%] }
  - { name: static, type: static-twin, multiplier: [2, 3, 4], floor: [90%, 95%] }
  # Not in the paper: a strategy of one's own.
  - name: de-risking
    type: module
    module: strategies/de-risking.js
    options:
      growth: { stocks: 0.5, bonds: 0.5 }
      hedge: matching
      start: 0.4
      triggers: [{ funding_ratio: 1.05, share: 0.25 }, { funding_ratio: 1.15, share: 0.1 }]

optimize: { method: surplus-frontier, points: 11, mean_at_least: 376.78 } # the paper's mean for mix B

report:
  strategies: [dynamic-m3-k90, static-m3-k90, de-risking]
  funding_floor: 90%
  caveats:
    - The twenty payments are Martellini's example, and no real plan's.
    - The parameters date from 2004. The starting state and one correlation are inferred or assumed.

cases:
  consistent: { market.pricing: consistent }
  blend: { optimize: { method: fund-of-funds, risk: mean-cvar, mean_weight: 0.5, confidence: 95% } }
