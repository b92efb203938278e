import { expect, test } from 'vitest';
import { Cache } from '../../engine/cache.js';
import { localExecutor } from '../../engine/executor.js';
import { keyOf } from '../../engine/fingerprint.js';
import { attempted, bytesRef, Graph } from '../../engine/graph.js';
import { Scheduler } from '../../engine/scheduler.js';
import type { Store } from '../../engine/store.js';
import { InputError } from '../../errors.js';

const task =
  <T>(run: T) =>
  async () => ({ default: run });

const TASKS = {
  parse: task((_: object, { file }: { file: Uint8Array }) => {
    const values = Float64Array.from(Buffer.from(file).toString().trim().split(/\s+/), Number);
    if (values.some(Number.isNaN)) throw new InputError('That is not a number.');
    return { values };
  }),
  total: task(({ over }: { over: number }, { values }: { values: Float64Array }) => ({
    total: values.reduce((sum, value) => sum + value) / over,
  })),
  tell: task((_: object, { total }: { total: unknown }) => ({ text: JSON.stringify(total) })),
};

const code = Object.fromEntries(Object.keys(TASKS).map((name) => [name, { hash: name, parts: {} }]));

type Files = Map<string, Uint8Array>;

const storeOf = (files: Files): Store => ({
  get: async (path) => files.get(path),
  put: async (path, content) => void files.set(path, Buffer.from(content)),
  touch: async () => {},
  list: async () => [],
  remove: async (path) => void files.delete(path),
});

async function run(files: Files, text: string, { over = 1, tolerant = false } = {}) {
  const graph = new Graph<typeof TASKS>();
  const at = (label: string) => ({ stage: 'only', label, tolerant });
  const parsed = graph.add('parse', at('parse'), {}, { file: bytesRef(Buffer.from(text)) });
  const summed = graph.add('total', at('total'), { over }, { values: parsed('values') });
  const told = graph.add('tell', at('tell'), {}, { total: attempted(summed('total')) });
  const cache = new Cache(storeOf(files));
  const ran: string[] = [];
  const scheduler = new Scheduler({
    cache,
    code,
    executor: localExecutor(TASKS, cache),
    listener: ({ type, node }) => (type === 'ran' || type === 'repaired') && ran.push(node.label),
  });
  return { text: await scheduler.read(told('text')), ran };
}

test('a task that reruns to the same bytes reruns nothing after it', async () => {
  const files: Files = new Map();
  expect(await run(files, '1 2')).toEqual({ text: '3', ran: ['parse', 'total', 'tell'] });
  expect(await run(files, '1 2')).toEqual({ text: '3', ran: [] });
  expect(await run(files, '1\r\n2\r\n')).toEqual({ text: '3', ran: ['parse'] });
  expect(await run(files, '2 4', { over: 2 })).toEqual({ text: '3', ran: ['parse', 'total'] });
});

test('the answer is right whichever files of the cache are damaged', async () => {
  const whole: Files = new Map();
  await run(whole, '1 2');
  for (let damaged = 0; damaged < 2 ** whole.size; damaged++) {
    const files: Files = new Map(
      [...whole].map(([path, bytes], i) => [path, damaged & (1 << i) ? bytes.subarray(1) : bytes]),
    );
    expect((await run(files, '1 2')).text).toBe('3');
    expect((await run(files, '1 2', { over: 3 })).text).toBe('1');
  }
});

test("a user's mistake names its task, unless the run may carry on without the result", async () => {
  await expect(run(new Map(), 'one')).rejects.toEqual(
    new InputError('That is not a number.\n  (in the only stage, at "parse")'),
  );
  expect((await run(new Map(), 'one', { tolerant: true })).text).toBe('{"failure":"That is not a number."}');
});

test('a NaN is never stored as another value', async () => {
  await expect(run(new Map(), '0', { over: 0 })).rejects.toThrow(/failed at "total": .* came out as NaN/);
});

test('differently nested settings give different keys, and the order of keys does not', () => {
  const key = (settings: unknown) => keyOf({ task: 'total', code: '', settings, inputs: {} });
  const nestings = [[[1, 2], [3]], [[1], [2, 3]], [1, 2, 3], { a: { b: 1 } }, { 'a.b': 1 }, { a: { b: '1' } }];
  expect(new Set(nestings.map(key)).size).toBe(nestings.length);
  expect(key({ a: 1, b: { c: 2, d: 3 } })).toBe(key({ b: { d: 3, c: 2 }, a: 1 }));
});
