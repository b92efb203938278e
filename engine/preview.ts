import type { Cache } from './cache.js';
import { type CodeIndex, type Fingerprint, keyOf, type Result, type RunLog } from './fingerprint.js';
import { type Node, upstreamOf } from './graph.js';
import { type Reason, reasonsBetween } from './reasons.js';
import type { Scheduler } from './scheduler.js';

/** A `waiting` node follows one that will run. It stays cached if that one's outputs come out the same. */
export interface Forecast {
  node: Node;
  state: 'cached' | 'run' | 'waiting';
  /** How it differs from the last run. A node that some other run has cached can differ too. */
  reasons: Reason[];
}

interface Setup {
  cache: Cache;
  code: CodeIndex;
  /** The study's last run. */
  log?: RunLog;
  /** Works on a copy of the cache, and runs the nodes that are `cheap`, so that less is left waiting. */
  scheduler: Scheduler;
  cheap: (node: Node) => boolean;
}

/** What a run of these nodes would do, and why. */
export async function preview(nodes: readonly Node[], setup: Setup): Promise<Forecast[]> {
  const { cache, code, log, scheduler } = setup;
  const known = new Map<Node, Result>();
  const foreseen = new Map<Node, ReturnType<typeof foresee>>();

  async function reasonsFor(node: Node, now: Fingerprint): Promise<Reason[]> {
    const key = log?.keys[node.label];
    if (!log || key === undefined) return [{ kind: 'new' }];
    const before = await cache.readRecord(key);
    return before ? reasonsBetween(before.fingerprint, now, log.code, code) : [{ kind: 'evicted' }];
  }

  /** A node with no forecast is one whose input has failed. */
  async function foresee(node: Node): Promise<{ forecast?: Forecast; key?: string }> {
    const upstream = upstreamOf(node);
    await Promise.all(upstream.map((earlier) => foreseen.get(earlier)));
    if (upstream.some((earlier) => !known.has(earlier))) {
      const partial = { task: node.task, code: code[node.task].hash, settings: node.settings, inputs: undefined };
      const reasons = (await reasonsFor(node, partial)).filter(({ kind }) => kind !== 'input' && kind !== 'evicted');
      return { forecast: { node, state: 'waiting', reasons } };
    }
    const fingerprint = await scheduler.fingerprint(node, known);
    if ('failure' in fingerprint) {
      known.set(node, fingerprint);
      return {};
    }
    const key = keyOf(fingerprint);
    const record = await cache.readRecord(key);
    if (setup.cheap(node)) known.set(node, await scheduler.outcome(node));
    else if (record) known.set(node, record);
    const reasons = record && key === log?.keys[node.label] ? [] : await reasonsFor(node, fingerprint);
    return { forecast: { node, state: record ? 'cached' : 'run', reasons }, key };
  }

  // All at once, since each record of a distant store is a round trip.
  for (const node of nodes) foreseen.set(node, foresee(node));
  const seen = new Set<string>();
  return (await Promise.all(foreseen.values())).flatMap(({ forecast, key }) => {
    if (!forecast || (key && seen.has(key))) return [];
    if (key) seen.add(key);
    return [forecast];
  });
}
