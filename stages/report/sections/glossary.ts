import { OPTIMAL } from '../../../schemas/grid.js';
import type { StrategyEntry } from '../../../schemas/strategies.js';
import { distinct } from '../page/charts.js';
import type { Edition } from '../page/edition.js';
import { type Content, table } from '../page/html.js';

const FAMILIES: Record<StrategyEntry['type'], string> = {
  'buy-and-hold': 'Buys its mix today, and never rebalances.',
  'fixed-mix': 'Rebalances to the same mix each period. A name such as fixed-mix-40 means 40% in the risky mix.',
  'target-date': 'Moves its risky share in a straight line: 40-to10 goes from 40% to 10%.',
  cppi: 'Holds a multiple (m) of its wealth above a floor in the risky mix, up to any cap. The floor is the median claims, discounted at r%.',
  'extended-cppi':
    'Holds a multiple (m) of its wealth above a floor in the risky mix, up to any cap. The floor is k% of the liability value.',
  'static-twin': 'The fixed mix that extended CPPI with the same m and k holds when fully funded.',
  'two-fund':
    'Holds a hedge of the liabilities and a growth portfolio. The higher its risk aversion (g), the more hedge.',
  'floor-rule': 'The two-fund rule, applied only to the wealth above k% of the liability value.',
  module: "A rule of the study's own.",
};

/** What the names in the charts and tables stand for. */
export function glossary({ facts, subject }: Edition): Content {
  const families = distinct(Object.values(facts.types)).map((type) => [type, FAMILIES[type]]);
  return table(
    { title: 'The kinds of strategy', prose: true },
    ['Kind', 'What it does'],
    [...(subject === OPTIMAL ? [[OPTIMAL, 'The recommendation.']] : []), ...families],
  );
}
