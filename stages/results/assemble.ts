import { join, parse as parsePath } from 'node:path';
import { stringify } from 'yaml';
import { canonicalJson, isRecord, sha256 } from '../../engine/hash.js';
import { formatDate } from '../../schemas/calendar.js';
import { mapValues, pick } from '../../schemas/records.js';
import { CODE, PACKAGE } from '../build-info.js';
import type { EncodedTable, PlannedStudy } from '../plan/study.js';
import { DiskFile } from '../study/disk-file.js';
import { mapFiles } from '../study/files.js';
import type { InputFile, LoadedStudy } from '../study/load.js';
import { formatManifest, MANIFEST, type Manifest, RESULTS_FORMAT, SAVED_STUDY } from './manifest.js';

/** A result's files, by their paths in its folder. */
export type ResultFiles = Map<string, Uint8Array | string | DiskFile>;

export async function assemble(loaded: LoadedStudy, plan: PlannedStudy, tables: Map<string, EncodedTable>) {
  const files: ResultFiles = new Map();
  const copy = copier(loaded.files, files);
  const settings = Object.fromEntries(loaded.cases.map(({ name, study }) => [name, mapFiles(study, copy)]));
  const cases = pick(isRecord(loaded.settings.cases) ? loaded.settings.cases : {}, Object.keys(settings));
  files.set(SAVED_STUDY, stringify(JSON.parse(canonicalJson(mapFiles({ ...loaded.settings, cases }, copy)))));

  const manifest: Manifest = {
    format: RESULTS_FORMAT,
    study: loaded.base.study.name,
    as_of: plan.asOf === undefined ? null : formatDate(plan.asOf),
    until: plan.until,
    settings,
    versions: {
      keelson: PACKAGE.version,
      node: process.versions.node,
      packages: PACKAGE.dependencies,
      tasks: mapValues(CODE, ({ hash }) => hash),
    },
    inputs: mapValues(Object.fromEntries(files), (file) => (file instanceof DiskFile ? file.sha256 : sha256(file))),
    attachments: {},
    tables: {},
  };
  for (const [path, ref] of plan.attachments) {
    const bytes = await plan.read(ref);
    files.set(path, bytes);
    manifest.attachments[path] = sha256(bytes);
  }
  for (const [name, table] of tables) {
    const [parquet, csv] = [await plan.read(table('parquet')), await plan.read(table('csv'))];
    files.set(`tables/${name}.parquet`, parquet).set(`tables/${name}.csv`, csv);
    manifest.tables[name] = { rows: await plan.read(table('rows')), parquet: sha256(parquet), csv: sha256(csv) };
  }
  return { manifest, files: files.set(MANIFEST, formatManifest(manifest)) };
}

/** Copies an input file into `inputs/` and gives its name there, which a number keeps apart from a namesake's. */
function copier(inputs: Map<string, InputFile>, files: ResultFiles): (path: string) => string {
  const names = new Map<string, string>();
  const taken = new Set([parsePath(SAVED_STUDY).base]);
  return (path) => {
    const known = names.get(path);
    if (known) return known;
    const { name: stem, ext, base } = parsePath(path);
    let name = base;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}${ext}`;
    taken.add(name.toLowerCase());
    const { content, module, parts } = inputs.get(path) ?? {};
    // A module takes its imports along, in a folder of its own.
    for (const [file, text] of Object.entries(module?.files ?? {})) files.set(`inputs/${name}/${file}`, text);
    if (module) name += `/${module.entry}`;
    else if (parts)
      for (const part of parts)
        files.set(`inputs/${name}/${part}`, (inputs.get(join(path, part)) as InputFile).content);
    else if (content) files.set(`inputs/${name}`, content);
    names.set(path, name);
    return name;
  };
}
