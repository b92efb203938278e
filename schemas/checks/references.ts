import type { AssetSettings } from '../assets.js';
import { type FactorKind, factorNames, type MarketStructure, observedFactors, offerOf, seriesOf } from '../factors.js';
import type { LiabilitySettings } from '../liabilities.js';
import { type Path, type Problem, unknown, unknownKeys } from '../problems.js';
import type { Study } from '../study.js';
import { CURVE } from '../valuation.js';
import { historyProblems, missingSections } from './sections.js';
import { treeProblems } from './tree.js';

const KINDS = { rate: 'rates', index: 'indices' };
const RESERVED_FACTORS = ['model', 'none', CURVE, 'claim', 'liability_value', 'wealth', 'funding_ratio'];

const ofKind = (market: MarketStructure, kind: FactorKind) =>
  [factorNames(market, kind), `one of the market's ${KINDS[kind]}`] as const;

const lacksCurve = ({ model }: MarketStructure, what: string, remedy: string) =>
  `the market model ${model} has no ${what}. ${remedy}, or choose a model that has one, such as regime-switching.`;

/** What is wrong between the sections that describe the market and the liabilities. */
export function* marketProblems(study: Study): Iterable<Problem> {
  yield* missingSections(study);
  yield* historyProblems(study);
  yield* treeProblems(study);
  const { market, history, liabilities, backtest, stress } = study;
  if (!market) return yield* liabilities && study.scenarios?.file ? unmodelledProblems(liabilities) : [];

  const factors = factorNames(market);
  for (const { name, key = [] } of seriesOf(market)) {
    const path = ['market', ...key];
    if (history) yield* unknown(path, name, Object.keys(history.series), 'one of history.series');
    if (factors.indexOf(name) < factors.lastIndexOf(name) || RESERVED_FACTORS.includes(name)) {
      yield { path, message: `the name "${name}" is taken. Give this factor a series of another name.` };
    }
  }
  for (const { name } of offerOf(market).factors.filter(({ key, name }) => !key && RESERVED_FACTORS.includes(name))) {
    yield { path: ['market'], message: `the name "${name}" is taken. Give this factor another.` };
  }
  yield* unknownKeys(['market', 'views'], market.views, factors, "one of the market's factors");
  for (const [name, asset] of Object.entries(study.assets))
    yield* assetProblems(['assets', name], asset, market, study);
  const today = liabilities ? [...basisProblems(['liabilities'], liabilities, market)] : [];
  // A backtest inherits keys from today's liabilities, and would repeat their faults.
  if (today.length > 0) yield* today;
  else if (backtest?.liabilities) yield* basisProblems(['backtest', 'liabilities'], backtest.liabilities, market);
  if (!stress) return;
  const movable = offerOf(market).factors.flatMap(({ name, kind, derived }) =>
    kind === 'rate' && !derived ? name : [],
  );
  yield* unknownKeys(['stress', 'rates'], stress.rates, movable, "one of the rates in the market's state");
  yield* unknownKeys(['stress', 'indices'], stress.indices, ...ofKind(market, 'index'));
}

function* assetProblems(path: Path, asset: AssetSettings, market: MarketStructure, study: Study): Iterable<Problem> {
  const { curve } = offerOf(market);
  if ('rate' in asset && typeof asset.rate === 'string')
    yield* unknown([...path, 'rate'], asset.rate, ...ofKind(market, 'rate'));
  if ('yield' in asset) yield* unknown([...path, 'yield'], asset.yield, ...ofKind(market, 'rate'));
  if ('index' in asset) yield* unknown([...path, 'index'], asset.index, ...ofKind(market, 'index'));
  if ('indexed' in asset && !curve)
    yield { path, message: lacksCurve(market, 'curve to price it on', 'Use a bond-fund') };
  else if ('indexed' in asset && asset.indexed && !curve?.prices) {
    yield { path: [...path, 'indexed'], message: lacksCurve(market, 'real curve', 'Use a nominal bond') };
  }
  if (asset.type === 'matching' && !study.liabilities) {
    yield { path, message: 'there are no liabilities to match. Add them, or remove this asset.' };
  }
}

function* basisProblems(path: Path, { index, indexation, valuation }: LiabilitySettings, market: MarketStructure) {
  const observed = observedFactors(market).flatMap(({ name, kind }) => (kind === 'index' ? name : []));
  const anIndex = [observed, "one of the market's indices"] as const;
  if (index) yield* unknown([...path, 'index'], index, ...anIndex);
  for (const [key, basket] of Object.entries(indexation))
    yield* unknownKeys([...path, 'indexation', key], basket, ...anIndex);
  yield* unknownKeys([...path, 'valuation', 'growth'], valuation.growth, ...anIndex);
  const { rate } = valuation;
  const ratePath = [...path, 'valuation', 'rate'];
  if (typeof rate !== 'string') return;
  if (rate !== CURVE) yield* unknown(ratePath, rate, ...ofKind(market, 'rate'));
  else if (!offerOf(market).curve)
    yield { path: ratePath, message: lacksCurve(market, 'curve', 'Name one of its rates') };
}

/** A scenario file has returns, and no factors. */
function* unmodelledProblems({ index, indexation, valuation }: LiabilitySettings): Iterable<Problem> {
  if (index || Object.keys({ ...indexation.accrued, ...indexation.in_payment }).length > 0) {
    const message = 'a scenario file has no index to follow. Give nominal cash flows, or put the claims in that file.';
    yield { path: ['liabilities', index ? 'index' : 'indexation'], message };
  }
  if (typeof valuation.rate !== 'number') {
    const message = 'a scenario file has no rate to discount at. Give a fixed one, such as `valuation: { rate: 5% }`.';
    yield { path: ['liabilities', 'valuation', 'rate'], message };
  }
}
