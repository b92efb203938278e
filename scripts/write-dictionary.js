// Writes docs/tables.md from the built schemas: npm run docs.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COMMON_COLUMNS, DICTIONARY } from '../dist/schemas/dictionary.js';
import { RUN_COLUMNS, TABLES } from '../dist/schemas/tables.js';

function columnsOf(types, meanings = {}) {
  const rows = Object.entries(types).map(
    ([name, type]) =>
      `| \`${name}\` | ${type.replace('?', ', or empty')} | ${meanings[name] ?? COMMON_COLUMNS[name]} |`,
  );
  return ['| column | type | meaning |', '| --- | --- | --- |', ...rows].join('\n');
}

export const dictionary = () =>
  `${[
    '# Data dictionary',
    '`npm run docs` writes this page from `schemas/tables.ts` and `schemas/dictionary.ts`. Every table starts with:',
    columnsOf(RUN_COLUMNS),
    ...Object.entries(TABLES).flatMap(([name, types]) => {
      const [about, meanings] = DICTIONARY[name];
      return [`## ${name}`, about, columnsOf(types, meanings)];
    }),
  ].join('\n\n')}\n`;

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('../docs/tables.md', import.meta.url), dictionary());
