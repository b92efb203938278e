import { existsSync } from 'node:fs';
import { planTrim, removeFiles } from '../../engine/upkeep.js';
import { InputError, listed } from '../../errors.js';
import { sum } from '../../schemas/records.js';
import { isBucket } from '../stores.js';
import { withCache } from '../workspace.js';

export interface TrimOptions {
  cache?: string;
  /** Such as `90d`. */
  olderThan?: string;
  /** Such as `10GB`. */
  maxSize?: string;
  dryRun?: boolean;
}

const HOUR = 3_600_000;
const AGES = { h: HOUR, d: 24 * HOUR, w: 7 * 24 * HOUR, y: 365 * 24 * HOUR };
const SIZES = { B: 1, kB: 1e3, MB: 1e6, GB: 1e9, TB: 1e12 };

/** Removes cached results that are old or do not fit, and debris. It only looks in the cache's own folders. */
export async function trimCache({ cache: place, olderThan, maxSize, dryRun }: TrimOptions) {
  const usedSince = olderThan === undefined ? undefined : Date.now() - quantity('--older-than', olderThan, AGES, '90d');
  const maxBytes = maxSize === undefined ? undefined : quantity('--max-size', maxSize, SIZES, '10GB');
  const { keep, remove } = await withCache({ cache: place }, async (cache) => {
    if (place !== undefined && !isBucket(place) && !existsSync(place)) {
      throw new InputError(`--cache ${place}: there is no such folder. Give the one that \`keelson run\` used.`);
    }
    const plan = await planTrim(cache, { usedSince, maxBytes });
    if (!dryRun)
      await removeFiles(
        cache,
        plan.remove.map(({ path }) => path),
      );
    return plan;
  });
  const total = (files: typeof keep) => ({ files: files.length, bytes: sum(files.map(({ bytes }) => bytes)) });
  return { removed: total(remove), kept: total(keep) };
}

function quantity(flag: string, text: string, units: Record<string, number>, example: string): number {
  if (text === '0') return 0;
  const [, amount, written = ''] = /^(\d+\.?\d*) ?(\w+)$/.exec(text) ?? [];
  const unit = Object.keys(units).find((name) => name.toLowerCase() === written.toLowerCase());
  if (unit) return Number(amount) * units[unit];
  throw new InputError(
    `${flag} ${text}: expected a number and ${listed(Object.keys(units), 'or')}, such as ${example}.`,
  );
}
