import { FIRST_ALLOCATION, OPTIMAL, pointsOf } from '../grid.js';
import { assetsOfType, assetTracking, borrowingAsset } from '../holdings.js';
import { AN_ASSET, type Path, type Problem, unknown, unknownKeys } from '../problems.js';
import type { StrategyEntry } from '../strategies.js';
import type { Study } from '../study.js';

const MAX_STRATEGIES = 2000;

/** What is wrong between the fund, its strategies and the assets, which a scenario file only names once it is read. */
export function* mandateProblems(study: Study, assets: readonly string[]): Iterable<Problem> {
  const { fund, strategies, mixes } = study;
  if (!fund || (strategies.length === 0 && !study.optimize)) return;
  yield* fundProblems(fund, study);
  yield* unknownKeys(['fund', 'holdings'], fund.holdings, assets, AN_ASSET);
  yield* unknownKeys(['fund', 'costs'], fund.costs, assets, AN_ASSET);
  const borrow = borrowingAsset(study, assets);
  if (borrow !== undefined) yield* unknown(['fund', 'deficit', 'borrow'], borrow, assets, AN_ASSET);
  else if (!fund.deficit && (study.scenarios || study.backtest)) {
    yield { path: ['fund'], message: 'no asset is cash, to borrow in a deficit. Add `deficit: { borrow: ASSET }`.' };
  }
  for (const [name, mix] of Object.entries(mixes)) yield* unknownKeys(['mixes', name], mix, assets, AN_ASSET);

  const faults = strategies.flatMap((entry, i) => [...entryProblems(['strategies', i], entry, study, assets)]);
  if (faults.length > 0) return yield* faults;
  const sizeOf = (entry: object) =>
    Object.values(entry).reduce((n, axis) => n * (Array.isArray(axis) ? axis.length : 1), 1);
  const total = strategies.reduce((sum, entry) => sum + sizeOf(entry), 0);
  if (total > MAX_STRATEGIES) {
    const message = `the grids hold ${total} strategies, and the limit is ${MAX_STRATEGIES}. Shorten their lists.`;
    return yield { path: ['strategies'], message };
  }
  yield* nameProblems(study, assets);
}

function* fundProblems(fund: NonNullable<Study['fund']>, { liabilities }: Study): Iterable<Problem> {
  const needsLiabilities = (key: string) => ({
    path: ['fund', key],
    message: 'this needs liabilities. Add them, or remove it.',
  });
  if (fund.surplus === 'present-value' && !liabilities) yield needsLiabilities('surplus');
  if (fund.funding_ratio === undefined) return;
  if (!liabilities) yield needsLiabilities('funding_ratio');
  if (fund.capital !== 0) {
    yield { path: ['fund', 'capital'], message: 'fund.funding_ratio sets the capital. Remove one of them.' };
  }
}

function* entryProblems(path: Path, entry: StrategyEntry, study: Study, assets: readonly string[]): Iterable<Problem> {
  const weights = 'weights' in entry ? entry.weights : undefined;
  if ((entry.type === 'fixed-mix' || entry.type === 'buy-and-hold') && !weights === (entry.risky_share === undefined)) {
    return yield { path, message: 'give either `weights` or `risky_share`, but not both.' };
  }
  if ((entry.type === 'extended-cppi' || entry.type === 'floor-rule') && !study.liabilities) {
    const remedy = study.scenarios?.file
      ? 'Add liabilities, in place of any claims and values in scenarios.file, which start a period too late.'
      : 'Add liabilities.';
    yield { path, message: `${entry.type} steers by the funding ratio, so it needs a liability value. ${remedy}` };
  }
  if (entry.type === 'module') return;
  if ('risk_aversion' in entry && !(entry.hedge && entry.performance)) yield* twoFundProblems(path, study);
  const own =
    'risk_aversion' in entry
      ? { hedge: entry.hedge, performance: entry.performance }
      : { safe: entry.safe, risky: entry.risky };
  for (const [key, mix = {}] of Object.entries(weights ? { weights } : own)) {
    if (typeof mix === 'string') yield* unknown([...path, key], mix, Object.keys(study.mixes), 'one of the mixes');
    else yield* unknownKeys([...path, key], mix, assets, AN_ASSET);
  }
}

/** Where a strategy leaves its two funds to the market model. */
function* twoFundProblems(path: Path, { market, assets }: Study): Iterable<Problem> {
  const remedy = 'or give this strategy the mixes `hedge` and `performance`.';
  if (market?.model !== 'lognormal') {
    return yield { path, message: `only the lognormal market model derives the two funds. Use it, ${remedy}` };
  }
  for (const index of market.indices.filter((name) => !assetTracking(assets, name))) {
    yield { path, message: `the two funds hold the index ${index}, and no asset follows it. Add one, ${remedy}` };
  }
  if (assetsOfType(assets, 'money-market').length === 0) {
    yield { path, message: `the two funds keep a balance in cash. Add a money-market asset, ${remedy}` };
  }
}

function* nameProblems(study: Study, assets: readonly string[]): Iterable<Problem> {
  const names: string[] = [];
  for (const [i, entry] of study.strategies.entries()) {
    for (const { name } of pointsOf(entry)) {
      if (names.includes(name) || name === OPTIMAL || name === FIRST_ALLOCATION) {
        const message = `the name "${name}" is taken. Remove the repeat, or give this entry another \`name\`.`;
        yield { path: ['strategies', i], message };
      }
      names.push(name);
    }
  }
  const strategy = [names, 'one of the strategies'] as const;
  yield* unknownKeys(['optimize', 'bounds'], study.optimize?.bounds ?? {}, assets, AN_ASSET);
  yield* unknownKeys(
    ['optimize', 'weight_bounds'],
    study.optimize?.method === 'fund-of-funds' ? study.optimize.weight_bounds : {},
    ...strategy,
  );
  for (const [i, name] of study.report.strategies.entries())
    yield* unknown(['report', 'strategies', i], name, ...strategy);
  for (const [i, name] of (study.backtest?.compare ?? []).entries()) {
    yield* unknown(['backtest', 'compare', i], name, ...strategy);
  }
}
