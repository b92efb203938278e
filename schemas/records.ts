export const mapValues = <From, To>(
  record: Record<string, From>,
  convert: (value: From, key: string) => To,
): Record<string, To> => recordOf(Object.keys(record), (key) => convert(record[key], key));

export const recordOf = <T>(keys: readonly string[], make: (key: string, index: number) => T): Record<string, T> =>
  Object.fromEntries(keys.map((key, index) => [key, make(key, index)]));

export const pick = <T>(record: Record<string, T>, keys: readonly string[]): Record<string, T> =>
  recordOf(
    keys.filter((key) => Object.hasOwn(record, key)),
    (key) => record[key],
  );

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
