import { z } from 'zod';
import { MEANINGS, READING } from '../dist/schemas/meanings/index.js';
import { study } from '../dist/schemas/study.js';

/** Sections that take the keys of another. */
const ALIKE = {
  'backtest.liabilities': 'liabilities',
  'market.returns.*': 'market.macro.*',
  'liabilities.mortality.male': 'liabilities.mortality',
  'liabilities.mortality.female': 'liabilities.mortality',
};

/** The only definition with keys is the series, which may hold further series. */
const DEFINED = 'history.series.*';

export const branchesOf = (node) => (node.anyOf ?? node.oneOf)?.flatMap(branchesOf) ?? [node];

/** Every object with keys of its own, with its section's path and the model, type or method that selects it. */
export function* sectionsIn(node, place = '') {
  const path = ALIKE[place] ?? place;
  const below = (key) => (path ? `${path}.${key}` : key);
  for (const branch of branchesOf(node)) {
    const { properties, items, additionalProperties, definitions = {} } = branch;
    if (properties) {
      const variant = Object.values(properties).flatMap((key) => (typeof key.const === 'string' ? key.const : []));
      yield { path, variant, properties, required: branch.required ?? [] };
    }
    for (const [key, inner] of Object.entries(properties ?? {})) yield* sectionsIn(inner, below(key));
    for (const inner of [items, additionalProperties].flat()) if (inner) yield* sectionsIn(inner, below('*'));
    for (const inner of Object.values(definitions)) yield* sectionsIn(inner, DEFINED);
  }
}

/** The study file's JSON Schema, with each key's meaning. Draft 7 is the one that editors know best. */
export function describedSchema() {
  const override = ({ zodSchema, jsonSchema }) => {
    const { type, defaultValue } = zodSchema._zod.def;
    // Zod leaves out the default of whatever it transforms, as it does a rate.
    if (type === 'default') jsonSchema.default = defaultValue;
    if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  };
  // Through text, since zod shares the parts that are alike.
  const schema = JSON.parse(JSON.stringify(z.toJSONSchema(study, { io: 'input', target: 'draft-7', override })));
  for (const { path, variant, properties } of sectionsIn(schema)) {
    for (const [key, node] of Object.entries(properties)) {
      node.description = MEANINGS[`${path} ${variant[0]}`]?.[key] ?? MEANINGS[path]?.[key] ?? READING[key];
    }
  }
  return schema;
}

/** The same with what the loader does before it checks a study, which zod cannot tell of. */
export function editorSchema() {
  const schema = describedSchema();
  for (const { path, properties, required } of [...sectionsIn(schema)]) {
    for (const key of ['missing', 'ignore']) if (properties[key]) widen(properties[key], properties[key].items);
    if (path === 'liabilities') {
      const { type, additionalProperties } = properties.indexation.properties.accrued;
      widen(properties.indexation, {
        type,
        additionalProperties,
        propertyNames: { not: { enum: Object.keys(properties.indexation.properties) } },
      });
    }
    for (const [key, node] of Object.entries(properties)) if (!required.includes(key)) widen(node, { type: 'null' });
  }
  const { backtest, cases } = schema.properties;
  // What a backtest's liabilities leave out comes from the study's.
  for (const node of Object.values(branchesOf(branchesOf(backtest)[0].properties.liabilities)[0].properties))
    delete node.default;
  const sections = Object.keys(schema.properties).filter((key) => key !== 'name' && key !== 'cases');
  branchesOf(cases)[0].additionalProperties.propertyNames = { pattern: `^(${sections.join('|')})(\\.|$)` };
  return JSON.parse(JSON.stringify(schema), forEditors);
}

/** The YAML language server strings titles together in its hints, and takes a key such as a maturity for a number. */
function forEditors(keyword, value) {
  if (keyword === 'propertyNames') delete value.type;
  return keyword === 'title' && typeof value === 'string' ? undefined : value;
}

/** Makes a key take another form too, in place. */
function widen(node, other) {
  const { description, default: usual, ...form } = node;
  for (const keyword of Object.keys(form)) delete node[keyword];
  node.anyOf = [form, structuredClone(other)];
}
