import { join } from 'node:path';
import { type Change, changesBetween } from '../../engine/reasons.js';
import { InputError, suggest } from '../../errors.js';
import { OPTIMAL } from '../../schemas/grid.js';
import { attribute, type Standing, type Step, stepBetween } from '../diff/attribution.js';
import { type Difference, differences } from '../diff/figures.js';
import { type FileChange, fileChanges } from '../diff/files.js';
import { describeHistoryChanges, type HistoryChanges, historyChanges } from '../diff/history.js';
import { pairedErrors } from '../diff/noise.js';
import { judgedOn } from '../evaluate/ranking.js';
import { SAVED_STUDY } from '../results/manifest.js';
import { Results } from '../results/open.js';
import { BASE, loadStudy } from '../study/load.js';
import { inWorkspace, type WorkOptions } from '../workspace.js';

export interface DiffOptions extends WorkOptions {
  case?: string;
  /** Off, nothing is computed. */
  attribution?: boolean;
}

export interface Diff {
  before: string;
  after: string;
  case: string;
  history: HistoryChanges & { summary: string[] };
  files: FileChange[];
  settings: Change<unknown>[];
  /** Only those that changed. */
  parameters: Difference[];
  funding: Difference[];
  allocation: Difference[];
  weights: Difference[];
  /** Of the optimum. A change is `real` when it exceeds twice its standard error. */
  risk: (Difference & { verdict: 'same' | 'real' | 'noise' | 'unknown' })[];
  attribution?: { before: Standing; after: Standing; steps: Step[]; total: Step };
}

export async function diffResults(earlier: string, later: string, options: DiffOptions = {}): Promise<Diff> {
  const [before, after] = [new Results(earlier), new Results(later)];
  const name = options.case ?? defaultCase(before, after);
  for (const { folder, manifest } of [before, after]) {
    const cases = Object.keys(manifest.settings);
    if (!cases.includes(name))
      throw new InputError(`${folder} has no case "${name}" to compare. ${suggest(name, cases)}`);
  }
  const [old, now] = [await figuresOf(before, name), await figuresOf(after, name)];
  const changed = (all: Difference[]) => all.filter((difference) => difference.before !== difference.after);
  const history = historyChanges(await before.rows('history', name), await after.rows('history', name));
  const { attribution, paired } =
    options.attribution !== false && old.standing && now.standing
      ? await attributionOf([before, after], [old.standing, now.standing], name, options)
      : {};
  const risk = differences(old.risk, now.risk).map((row) => {
    const isCvar =
      row.name === 'cvar' ||
      (row.name === 'objective' && row.after === now.standing?.cvar && row.before === old.standing?.cvar);
    const std_error = isCvar && attribution ? attribution.total.std_error : (paired?.get(row.name) ?? row.std_error);
    return { ...row, std_error, verdict: verdictOn({ ...row, std_error }) };
  });
  return {
    before: before.folder,
    after: after.folder,
    case: name,
    history: { ...history, summary: describeHistoryChanges(history) },
    files: await fileChanges(before, after, name),
    settings: changesBetween<unknown>(before.manifest.settings[name], after.manifest.settings[name]),
    parameters: changed(differences(old.parameters, now.parameters)),
    funding: differences(old.funding, now.funding).filter((row) => row.before !== null || row.after !== null),
    allocation: differences(old.allocation, now.allocation),
    weights: changed(differences(old.weights, now.weights)),
    risk,
    attribution,
  };
}

function defaultCase(before: Results, after: Results): string {
  const shared = Object.keys(after.manifest.settings).filter((name) => name in before.manifest.settings);
  return shared.length === 1 ? shared[0] : BASE;
}

function verdictOn({ before, after, std_error }: Difference): Diff['risk'][number]['verdict'] {
  if (before === after) return 'same';
  if (before === null || after === null || std_error === null) return 'unknown';
  return Math.abs(after - before) > 2 * std_error ? 'real' : 'noise';
}

async function figuresOf(results: Results, name: string) {
  const optimal = (await results.rows('risk', name)).filter((row) => row.strategy === OPTIMAL);
  const sample = judgedOn(optimal);
  const risk = optimal.filter((row) => row.sample === sample).map((row) => ({ ...row, name: row.measure }));
  const funding = (await results.rows('funding', name)).at(0);
  const cvar = risk.find((row) => row.measure === 'cvar')?.value;
  const allocation = (await results.rows('allocation', name)).filter((row) => row.strategy === OPTIMAL);
  return {
    parameters: (await results.rows('parameters', name)).map((row) => ({ ...row, name: `${row.factor} ${row.term}` })),
    funding: (['wealth', 'liability_value', 'funding_ratio'] as const).map((key) => ({
      name: key,
      value: funding?.[key] ?? null,
    })),
    allocation: allocation.map((row) => ({ name: row.asset, value: row.weight })),
    weights: (await results.rows('weights', name)).map((row) => ({ name: row.strategy, value: row.weight })),
    risk,
    sample,
    standing: cvar === undefined ? undefined : { cvar, funding_ratio: funding?.funding_ratio ?? null },
  };
}

async function attributionOf(results: Results[], published: Standing[], name: string, options: WorkOptions) {
  const [old, now] = results.map((result) => {
    const loaded = loadStudy(join(result.folder, SAVED_STUDY), { cases: [name] });
    const [chosen] = loaded.cases;
    // A run that stopped at the optimum was only judged on its training sample.
    const { scenarios } = chosen.study;
    const untested = result.manifest.until === 'optimize' && scenarios && !scenarios.file;
    const study = untested ? { ...chosen.study, scenarios: { ...scenarios, test: 0 } } : chosen.study;
    return { files: loaded.files, chosen: { ...chosen, study } };
  });
  const files = new Map([...old.files, ...now.files]);
  const { first, last, steps, error } = await inWorkspace(options, ({ scheduler }) =>
    attribute(old.chosen, now.chosen, files, (ref) => scheduler.read(ref)),
  );
  // Today's code may not reproduce a result that an earlier version published, and the steps must still add up.
  const drift = [
    stepBetween('recomputing the earlier result', published[0], first),
    stepBetween('recomputing the later result', last, published[1]),
  ];
  const [opening, closing] = drift.map((step) => (step.cvar || step.funding_ratio ? [step] : []));
  const attribution = {
    before: published[0],
    after: published[1],
    steps: [...opening, ...steps, ...closing],
    total: { ...stepBetween('total', published[0], published[1]), std_error: error },
  };
  const sameDraws = old.chosen.study.scenarios?.seed === now.chosen.study.scenarios?.seed;
  return {
    attribution,
    paired: sameDraws && first.sample && last.sample ? pairedErrors(first.sample, last.sample) : undefined,
  };
}
