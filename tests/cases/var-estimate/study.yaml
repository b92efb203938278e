# Monthly rows sampled at quarter ends. The first quarter only serves to form the first return.
name: var-estimate-case
as_of: 2007-12
history:
  file: ../../../data/us-monthly.csv
  frequency: quarter
  from: 1987-09
  series:
    equity: { column: equity_tr }
    price: { column: sp500_price }
    dividend: { column: sp500_dividend_12m }
    y1: { column: cmt_1y, unit: percent }
    y2: { column: cmt_2y, unit: percent }
    y3: { column: cmt_3y, unit: percent }
    y5: { column: cmt_5y, unit: percent }
    y7: { column: cmt_7y, unit: percent }
    y10: { column: cmt_10y, unit: percent }
    y30: { column: cmt_30y, unit: percent }
market:
  model: var-nelson-siegel
  equity: equity
  dividend: dividend
  price: price
  curve: { 1: y1, 2: y2, 3: y3, 5: y5, 7: y7, 10: y10, 30: y30 } # maturity in years: series, read as continuously compounded spot rates
  decay: 0.7308 # a year
