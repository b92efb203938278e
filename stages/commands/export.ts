import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import type { Table } from '../../formats/table.js';
import { TABLE_NAMES } from '../../schemas/tables.js';
import { CODE } from '../build-info.js';
import { requireFolder } from '../folders.js';
import { SAVED_STUDY } from '../results/manifest.js';
import { Results } from '../results/open.js';
import { BASE, loadStudy } from '../study/load.js';
import { inWorkspace, type WorkOptions } from '../workspace.js';

export interface ExportOptions extends WorkOptions {
  /** With neither, the workbook is written to the working directory. */
  workbook?: string;
  scenarios?: string;
  case?: string;
}

export interface Exported {
  workbook?: { path: string; tables: number };
  /** `sameCode` is false where Keelson has changed since the result was published, so the numbers may have too. */
  scenarios?: { path: string; case: string; train: number; test: number; sameCode: boolean };
}

export async function exportResults(folder: string, options: ExportOptions = {}): Promise<Exported> {
  const results = new Results(folder);
  const { study, as_of } = results.manifest;
  const usual = `${basename(study)}-${as_of?.slice(0, 7) ?? 'undated'}.xlsx`;
  const { scenarios, workbook = scenarios ? undefined : usual } = options;
  if (workbook && (!/\.xlsx$/i.test(workbook) || statSync(workbook, { throwIfNoEntry: false })?.isDirectory())) {
    throw new InputError(`--workbook ${workbook}: expected a file that ends in .xlsx.`);
  }
  if (workbook) requireFolder(dirname(workbook), '--workbook');
  if (scenarios) requireFolder(scenarios, '--scenarios');
  if (scenarios && existsSync(scenarios) && readdirSync(scenarios).length > 0) {
    throw new InputError(`--scenarios ${scenarios}: this folder is not empty. Give a new one, or remove it.`);
  }
  return {
    scenarios: scenarios ? await writeScenarios(results, scenarios, options) : undefined,
    workbook: workbook ? await writeTables(results, workbook) : undefined,
  };
}

async function writeTables(results: Results, path: string): Promise<Exported['workbook']> {
  const tables: Record<string, Table> = {};
  for (const name of TABLE_NAMES.filter((table) => table in results.manifest.tables))
    tables[name] = await results.table(name);
  const { writeWorkbook } = await import('../../formats/write-workbook.js');
  await writeAtomically(path, async (temporary) => writeFileSync(temporary, writeWorkbook(tables)));
  return { path, tables: Object.keys(tables).length };
}

async function writeScenarios(
  { folder, manifest }: Results,
  path: string,
  options: ExportOptions,
): Promise<Exported['scenarios']> {
  const published = Object.keys(manifest.settings);
  const name = options.case ?? (published.includes(BASE) ? BASE : published[0]);
  const loaded = loadStudy(join(folder, SAVED_STUDY), { cases: [name] });
  const { exportScenarios } = await import('../export/scenarios.js');
  const counts = await writeAtomically(path, (temporary) =>
    inWorkspace(options, ({ scheduler }) => exportScenarios(loaded, temporary, scheduler)),
  );
  const numeric = Object.keys(CODE).filter((task) => !/^(report|publish|backtest)\//.test(task));
  return {
    path,
    case: name,
    ...counts,
    sameCode: numeric.every((task) => manifest.versions.tasks[task] === CODE[task].hash),
  };
}

/** Lets `write` fill a hidden neighbour of `path`, which takes its place only once it is complete. */
async function writeAtomically<T>(path: string, write: (temporary: string) => Promise<T>): Promise<T> {
  const temporary = join(dirname(resolve(path)), `.export-${randomUUID()}`);
  mkdirSync(dirname(temporary), { recursive: true });
  try {
    const written = await write(temporary);
    // Windows renames nothing over a folder, even an empty one.
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) rmdirSync(path);
    renameSync(temporary, path);
    return written;
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}
