import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';

const sha256 = (content) => createHash('sha256').update(content).digest('hex');

// The compiler writes each import on one line, and leaves out comments and imports of types.
const IMPORT = /^(?:import|export)\b.*?\bfrom '([^']+)'|^import '([^']+)'|\bimport\('([^']+)'\)/gm;

const importsIn = (source) => [...source.matchAll(IMPORT)].map((match) => match[1] ?? match[2] ?? match[3]);

/** Every task's outputs pass through this module, so it is part of every task's code. */
const CODEC = 'engine/artifact.js';

/** Writes, for each task of the registry, a hash of its module, all that it imports and those packages' versions. */
export function hashCode(root) {
  const read = (module) => readFileSync(join(root, 'dist', module), 'utf8').replaceAll('\r\n', '\n');

  function collect(module, parts) {
    const source = read(module);
    parts[module.replace(/\.js$/, '.ts')] = sha256(source);
    for (const specifier of importsIn(source)) {
      if (specifier.startsWith('.')) {
        const imported = posix.join(posix.dirname(module), specifier);
        if (!(imported.replace(/\.js$/, '.ts') in parts)) collect(imported, parts);
      } else if (!specifier.startsWith('node:')) {
        const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
        parts[name] = versionOf(root, name);
      }
    }
    return parts;
  }

  const index = {};
  for (const specifier of importsIn(read('stages/tasks.js'))) {
    const parts = collect(posix.join('stages', specifier), collect(CODEC, {}));
    index[specifier.slice('./'.length, -'.js'.length)] = {
      hash: sha256(JSON.stringify(Object.entries(parts).sort())),
      parts,
    };
  }
  writeFileSync(join(root, 'dist/stages/code.json'), JSON.stringify(index));
}

function versionOf(root, name) {
  const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));
  const installed = `node_modules/${name}/package.json`;
  return existsSync(join(root, installed)) ? readJson(installed).version : readJson('package.json').dependencies[name];
}
