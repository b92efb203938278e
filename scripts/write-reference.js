// Writes docs/study-reference.md from the built schemas: npm run docs.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { READING } from '../dist/schemas/meanings/index.js';
import { branchesOf, describedSchema, sectionsIn } from './study-schema.js';

const code = (text) => `\`${text}\``;
const distinct = (values) => [...new Set(values)];
const isReading = (key, node) => node.description === READING[key];

const TYPES = { string: 'text', integer: 'whole number', boolean: 'true or false', array: 'list', object: 'keys' };

function formsOf(node) {
  if (node.title) return [node.title];
  const branches = node.anyOf ?? node.oneOf;
  if (branches) return distinct(branches.flatMap(formsOf));
  if (node.enum || 'const' in node) return (node.enum ?? [node.const]).map(code);
  return [node.type ?? 'object'].flat().map((type) => TYPES[type] ?? type);
}

function defaultOf({ default: usual }, required) {
  if (required) return 'required';
  return usual === undefined || typeof usual === 'object' ? '' : code(usual);
}

/** The variants that have a key, each named by as little as tells it from those that do not. */
function holders(having, all) {
  const whole = (first) => all.every((variant) => variant[0] !== first || having.includes(variant));
  if (having.length === all.length) return 'all';
  return distinct(having.map(([first, second]) => code(whole(first) ? first : second))).join(', ');
}

/** One table for all the forms of a section, with a row for each meaning of a key. */
function tableOf(forms, shown) {
  const rows = new Map();
  for (const { variant, properties, required } of forms) {
    for (const [key, node] of Object.entries(properties).filter((entry) => shown(...entry))) {
      // Where forms are plain alternatives, a key is only required if all of them require it.
      const needed = variant.length > 0 ? required.includes(key) : forms.every((form) => form.required.includes(key));
      const usual = defaultOf(node, needed);
      const id = [key, node.description, 'const' in node || usual].join();
      const row = rows.get(id) ?? { key, meaning: node.description, usual, forms: [], variants: [] };
      row.forms.push(...formsOf(node));
      rows.set(id, { ...row, variants: [...row.variants, variant] });
    }
  }
  const variants = forms.map(({ variant }) => variant);
  const line = (key, only, ...others) =>
    `| ${[key, ...(variants[0].length > 0 ? [only] : []), ...others].join(' | ')} |`;
  const keys = distinct([...rows.values()].map(({ key }) => key));
  const lines = [...rows.values()]
    .sort((a, b) => keys.indexOf(a.key) - keys.indexOf(b.key))
    .map((row) =>
      line(code(row.key), holders(row.variants, variants), distinct(row.forms).join(', '), row.usual, row.meaning),
    );
  return (
    lines.length > 0 &&
    [line('key', 'for', 'takes', 'default', 'meaning'), line(...Array(5).fill('---')), ...lines].join('\n')
  );
}

export function reference() {
  const schema = describedSchema();
  const all = [...sectionsIn(schema)];
  const tops = ['', ...Object.keys(schema.properties)];
  const topOf = (path) => tops.indexOf(path.split('.')[0]);
  const paths = distinct(all.map(({ path }) => path)).sort((a, b) => topOf(a) - topOf(b));
  const sections = paths.flatMap((path) => {
    const forms = all.filter((section) => section.path === path);
    const table = tableOf(forms, (key, node) => !isReading(key, node));
    const reads = forms.some(({ properties }) => 'sheet' in properties);
    if (!table) return [];
    const heading = path
      ? `${path.includes('.') && !/^\w+\.\*$/.test(path) ? '###' : '##'} ${code(path)}`
      : '## The top level';
    return [heading, table, ...(reads ? ['It also takes the keys for [reading a file](#reading-a-file).'] : [])];
  });
  const [, file] = branchesOf(schema.properties.tree.properties.file);
  return `${[
    '# Study reference',
    '`npm run docs` writes this page from `schemas/`. [The study file](study.md) has the conventions, and links to the page on each section.',
    'A `*` stands for any name, or any entry of a list. A rate is `0.035` or `3.5%`, and a month is `2022-09` or `2022Q3`. `market.returns.*` takes the keys of `market.macro.*`, and `backtest.liabilities` those of `liabilities`.',
    ...sections,
    '## Reading a file',
    'Wherever a study names an input file, it takes a path or these keys.',
    tableOf([...sectionsIn(file, 'tree.file')], isReading),
  ].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('../docs/study-reference.md', import.meta.url), reference());
