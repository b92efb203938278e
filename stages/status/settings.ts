import { dirname, join, posix } from 'node:path';
import type { Change } from '../../engine/reasons.js';
import { leavesOf } from '../../engine/tree.js';
import type { LoadedStudy } from '../study/load.js';

/** What a task's own settings stand for, by their first word. */
const SUBJECTS: [heads: RegExp, subject: string][] = [
  [/^(strategies|mixes|compare|names|followed|leastMean)$/, 'the strategies that it covers'],
  [/^(chunks?|scenarios|train|test)$/, 'the scenarios that it covers'],
  [/^(horizon|periods?|periodsPerYear|years|stride)$/, 'the horizon or the step'],
  [/^(rules|assets|costs|borrow|matching|risky|tracking|cash|spellings)$/, 'the assets or their costs'],
  [/^(readings?|history|values|wide|levels|asset)$/, 'the way that its file is read'],
  [/^(dates|as_of|year|from|since|every)$/, 'its dates'],
  [/^(market|fitted|factors|indices)$/, 'the market model'],
  [/^(liabilities|indexation)$/, 'the liabilities'],
  [/^(optimize|objective|targets|trees)$/, "the optimiser's settings"],
  [/^hindsight$/, 'the hindsight that it notes'],
  [/^cases$/, 'the cases that it covers'],
];

const shown = (value: unknown) => JSON.stringify(value) ?? 'unset';

/**
 * Words changes to a task's settings, which the planner lays out as suits the task. Each is told by the study's key or
 * the module's file that it comes from. Those that are worked out from several keys are only told in general.
 */
export function describeSettings(changes: readonly Change<unknown>[], loaded: LoadedStudy): string[] {
  // Where a large file is cut follows from the file, whose change is told by itself.
  const own = changes.filter(({ path }) => !path.startsWith('reading.piece.'));
  const named = own.flatMap((change) => {
    const [module, key] = [moduleBehind(change, loaded), keyBehind(change, loaded)];
    if (module) return `${module} changed`;
    return key ? `${key}: ${shown(change.before)} -> ${shown(change.after)}` : [];
  });
  if (named.length > 0) return named;
  return own.map(({ path }) => {
    const [, subject = 'its settings'] = SUBJECTS.find(([heads]) => heads.test(path.split('.')[0])) ?? [];
    return `${subject} changed`;
  });
}

/** The key that holds the new value under the same path, or else the only one that does under the same last name. */
function keyBehind({ path, after }: Change<unknown>, { cases }: LoadedStudy): string | undefined {
  // Grids and samples are spelt out for a task, so a value there that equals one of the study's does so by chance.
  if (/^(strategies\.|mixes\.|compare\.|chunks?\.|scenarios$)/.test(path)) return undefined;
  const leaves = cases.flatMap(({ study }) => [...leavesOf<unknown>(study)]);
  if (after === undefined) {
    const isStudyKey = /^(market|optimize|fund|tree|stress|report)\./.test(path);
    return isStudyKey ? path : undefined;
  }
  const keys = new Set(leaves.flatMap(([key, value]) => (value === after ? key : [])));
  if (keys.has(path)) return path;
  const name = path.split('.').at(-1) ?? '';
  const namesakes = [...keys].filter((key) => key.endsWith(`.${name}`) || key === name);
  return namesakes.length === 1 && !/^\d+$/.test(name) ? namesakes[0] : undefined;
}

function moduleBehind({ path, before, after }: Change<unknown>, { files }: LoadedStudy): string | undefined {
  const [, file] = /\.source\.files\.(.+)/.exec(path) ?? [];
  if (!file || before === undefined || after === undefined) return undefined;
  for (const [entry, { module }] of files) {
    if (module?.files[file] === after) return join(dirname(entry), posix.relative(posix.dirname(module.entry), file));
  }
  return undefined;
}
