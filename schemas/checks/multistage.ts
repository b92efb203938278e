import { listed } from '../../errors.js';
import type { MultistageSettings } from '../multistage.js';
import { AN_ASSET, type Path, type Problem, unknown, unknownKeys } from '../problems.js';

/** In years: enough for a month to be written as 0.0833. */
const SAME_TIME = 1e-4;

/** What is wrong between the settings and a tree with these assets and these stage times. */
export function* multistageProblems(
  settings: MultistageSettings,
  assets: readonly string[],
  times: readonly number[],
): Iterable<Problem> {
  yield* unknownKeys(['optimize', 'bounds'], settings.bounds, assets, AN_ASSET);
  for (const [group, members] of Object.entries(settings.groups)) {
    yield* listProblems(['optimize', 'groups', group, 'assets'], members.assets, assets);
  }
  yield* listProblems(['optimize', 'max_turnover', 'exempt'], settings.max_turnover?.exempt ?? [], assets);
  if (settings.objective !== 'targets') return;
  const stages = times.filter((time) => time > 0).map((time) => `${Number(time.toFixed(4))}`);
  for (const [i, { time }] of settings.targets.entries()) {
    if (times.some((stage) => Math.abs(stage - time) < SAME_TIME)) continue;
    const message = `the tree has no stage at time ${time}. Choose from ${listed(stages, 'or')}.`;
    yield { path: ['optimize', 'targets', i, 'time'], message };
  }
  if (settings.frontier.length > 0 && settings.targets.length === 0) {
    yield { path: ['optimize', 'frontier'], message: 'there are no targets to multiply. Add one, or remove this.' };
  }
}

function* listProblems(path: Path, names: readonly string[], assets: readonly string[]): Iterable<Problem> {
  for (const [i, asset] of names.entries()) {
    yield* unknown([...path, i], asset, assets, AN_ASSET);
    if (names.indexOf(asset) < i) yield { path: [...path, i], message: `"${asset}" is listed twice. Remove one.` };
  }
}

/** Three quarters of the solver's 2 GiB. */
const USABLE_BYTES = 1.5 * 2 ** 30;
/** Fitted to the solver's peak memory, for 4 to 16 assets and 2 to 100 children a node. */
const BYTES = { rowOrColumn: 1000, entry: 250 };

/**
 * The most nodes that a tree may have, for its programme to fit in the solver's memory even if every trade has a cost.
 * `decisionShare` is the share of nodes that are not leaves: at most a half where every stage branches.
 */
export function maxNodes(settings: MultistageSettings, assetCount: number, decisionShare = 0.5): number {
  const rows = (count: number, entries: number) => count * (BYTES.rowOrColumn + BYTES.entry * entries);
  const stated = Object.values(settings.bounds);
  // A short position lets every other asset pass its cap, the default one included.
  const caps = stated.some(([lower]) => lower < 0) ? assetCount : stated.length;
  const limits = caps + stated.filter(([lower]) => lower !== 0).length + 2 * Object.keys(settings.groups).length;
  const columns = rows(3 * assetCount, 0);
  const accounts = rows(assetCount, 4) + rows(settings.max_turnover ? 2 : 1, 4 * assetCount);
  const decision = columns + accounts + rows(limits, assetCount);
  const outcome = rows(2, assetCount / 2 + 1) + (settings.max_drawdown === undefined ? 0 : rows(1, 2 * assetCount));
  return Math.floor(USABLE_BYTES / (decisionShare * decision + outcome));
}
