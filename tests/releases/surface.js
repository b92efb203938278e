import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const built = (path) => new URL(`../../dist/${path}`, import.meta.url);

/** Every name that a user's study, script or program may rely on in this build, one to a line. */
export async function publicSurface() {
  const schema = JSON.parse(readFileSync(built('study.schema.json'), 'utf8'));
  const { TABLES, RUN_COLUMNS } = await import(built('schemas/tables.js').href);
  const columns = Object.entries({ '*': RUN_COLUMNS, ...TABLES }).flatMap(([table, types]) =>
    Object.entries(types).map(([column, type]) => `column ${table}.${column} ${type}`),
  );
  const exported = readFileSync(built('index.d.ts'), 'utf8').match(/\w+(?=,| })/g);
  const names = [
    ...keysIn(schema, schema.definitions, ''),
    ...flags(),
    ...columns,
    ...exported.map((name) => `export ${name}`),
  ];
  return [...new Set(names)].sort();
}

function flags() {
  const help = (...command) =>
    execFileSync(process.execPath, [fileURLToPath(built('cli/main.js')), ...command, '--help'], { encoding: 'utf8' });
  const commands = help().match(/(?<=^ {2}keelson )\w+/gm);
  return commands.flatMap((command) =>
    help(command)
      .match(/(?<=^ {2}(?:-\w, | {4})?)--[\w-]+/gm)
      .map((flag) => `flag ${command} ${flag}`),
  );
}

/** The dotted keys, with * for a name of the user's or a place in a list, and each word that a key may be set to. */
function keysIn(node, definitions, path) {
  if (typeof node !== 'object') return [];
  if (node.$ref) {
    // A definition is not entered again from within itself.
    const { [node.$ref.split('/').at(-1)]: definition = {}, ...others } = definitions;
    return keysIn(definition, others, path);
  }
  const within = (child, key) => keysIn(child, definitions, path ? `${path}.${key}` : key);
  const words = [node.const, node.enum].flat().filter((word) => typeof word === 'string');
  return [
    ...(path ? [`key ${path}`] : []),
    ...words.map((word) => `key ${path} = ${word}`),
    ...[node.anyOf, node.oneOf, node.allOf].flat().flatMap((alternative) => keysIn(alternative, definitions, path)),
    ...Object.entries(node.properties ?? {}).flatMap(([key, child]) => within(child, key)),
    ...[node.additionalProperties, node.items].flat().flatMap((child) => within(child, '*')),
  ];
}
