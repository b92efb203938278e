const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

function typesOf(value): string[] {
  if (value === null) return ['null'];
  if (Array.isArray(value)) return ['array'];
  return Number.isInteger(value) ? ['integer', 'number'] : [typeof value];
}

const ANNOTATIONS = ['$schema', 'definitions', 'title', 'description', 'default'];

/** Whether a value meets a JSON Schema of draft 7. It shares nothing with zod, and throws at a keyword that it lacks. */
export function meets(schema, value, root = schema): boolean {
  if (typeof schema === 'boolean') return schema;
  const fits = (inner, part = value) => meets(inner, part, root);
  if (schema.$ref) return fits(root.definitions[schema.$ref.replace('#/definitions/', '')]);
  const [text, number, list] = [typeof value === 'string', typeof value === 'number', Array.isArray(value)];
  const keys = isObject(value) ? Object.keys(value) : [];
  const isListed = (key) => Object.hasOwn(schema.properties ?? {}, key);
  const checks = {
    type: (type) => typesOf(value).some((own) => [type].flat().includes(own)),
    const: (only) => value === only,
    enum: (options) => options.includes(value),
    not: (inner) => !fits(inner),
    allOf: (branches) => branches.every((branch) => fits(branch)),
    anyOf: (branches) => branches.some((branch) => fits(branch)),
    oneOf: (branches) => branches.filter((branch) => fits(branch)).length === 1,
    minimum: (limit) => !number || value >= limit,
    maximum: (limit) => !number || value <= limit,
    exclusiveMinimum: (limit) => !number || value > limit,
    exclusiveMaximum: (limit) => !number || value < limit,
    minLength: (limit) => !text || value.length >= limit,
    maxLength: (limit) => !text || value.length <= limit,
    pattern: (pattern) => !text || new RegExp(pattern).test(value),
    minItems: (limit) => !list || value.length >= limit,
    maxItems: (limit) => !list || value.length <= limit,
    items: (inner) => !list || value.every((item, i) => fits(Array.isArray(inner) ? (inner[i] ?? true) : inner, item)),
    additionalItems: (inner) => !list || value.slice(schema.items.length).every((item) => fits(inner, item)),
    required: (names) => !isObject(value) || names.every((name) => keys.includes(name)),
    properties: (inner) => keys.filter(isListed).every((key) => fits(inner[key], value[key])),
    additionalProperties: (inner) => keys.every((key) => isListed(key) || fits(inner, value[key])),
    propertyNames: (inner) => keys.every((key) => fits(inner, key)),
  };
  return Object.keys(schema).every((keyword) => ANNOTATIONS.includes(keyword) || checks[keyword](schema[keyword]));
}
