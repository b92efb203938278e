import { expect, test } from 'vitest';
import { Cache } from '../../engine/cache.js';
import { localExecutor } from '../../engine/executor.js';
import { keyOf } from '../../engine/fingerprint.js';
import { attempted, bytesRef, Graph } from '../../engine/graph.js';
import { Scheduler } from '../../engine/scheduler.js';
import { bytesOf, type Store } from '../../engine/store.js';
import { Turns } from '../../engine/turns.js';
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
  count: task(({ to }: { to: number }) => ({ values: Float64Array.from({ length: to }, (_, i) => i + 1) })),
  tell: task((_: object, { total }: { total: unknown }) => ({ text: JSON.stringify(total) })),
};

const code = Object.fromEntries(Object.keys(TASKS).map((name) => [name, { hash: name, parts: {} }]));

type Files = Map<string, Uint8Array>;

const storeOf = (files: Files): Store => ({
  get: async (path) => files.get(path),
  put: async (path, content) => void files.set(path, bytesOf(content)),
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

/** Sums 1 to each of `ends` in two ways, from transient lists. Gives the totals, and how many lists were ever stored at once. */
async function runTransient(files: Files, ends: number[], overs = [1, 2], transient = true) {
  const graph = new Graph<typeof TASKS>();
  const lists = ends.map((to, i) =>
    graph.add('count', { stage: 'only', label: `count ${i}`, transient }, { to, i }, {}),
  );
  const totals = overs.flatMap((over) =>
    lists.map((list, i) =>
      graph.add('total', { stage: 'only', label: `total ${i} ${over}` }, { over }, { values: list('values') })('total'),
    ),
  );
  const cache = new Cache(storeOf(files));
  const stored = () => [...files.keys()].filter((path) => path.endsWith('.arrow')).length;
  let [most, counted] = [0, 0];
  const listener = ({ type, node }) => {
    most = Math.max(most, stored());
    if (node.task === 'count' && (type === 'ran' || type === 'repaired')) counted++;
  };
  const scheduler = new Scheduler({ cache, code, executor: localExecutor(TASKS, cache), listener });
  await scheduler.complete(graph.nodes);
  return { totals: await Promise.all(totals.map((ref) => scheduler.read(ref))), most, counted, left: stored() };
}

test('transient artifacts never pile up, are gone at the end, and are made again only for a new reader', async () => {
  const [files, ends] = [new Map(), [1, 2, 3, 4, 5, 6, 7, 8]];
  const sums = ends.map((n) => (n * (n + 1)) / 2);
  const first = await runTransient(files, ends);
  expect(first).toMatchObject({ totals: [...sums, ...sums.map((sum) => sum / 2)], counted: 8, left: 0 });
  expect(first.most).toBeLessThanOrEqual(3);
  expect(await runTransient(files, ends)).toMatchObject({ totals: first.totals, counted: 0, left: 0 });
  const changed = await runTransient(files, ends, [4, 8]);
  expect(changed).toMatchObject({ totals: first.totals.map((total) => total / 4), counted: 8, left: 0 });
  expect(changed.most).toBeLessThanOrEqual(3);
});

test('equal transient outputs are one file, which the first to finish does not take from the others', async () => {
  expect(await runTransient(new Map(), [3, 3, 3], [1])).toMatchObject({ totals: [6, 6, 6], counted: 3, left: 0 });
});

test('what an earlier run kept is not discarded', async () => {
  const files: Files = new Map();
  await runTransient(files, [1, 2], [1], false);
  expect(await runTransient(files, [1, 2], [2])).toMatchObject({ totals: [0.5, 1.5], counted: 0, left: 2 });
});

test('a job goes to the seat that has its data, unless another would stand idle', async () => {
  const turns = new Turns();
  turns.resize(2);
  turns.holds(0, ['a']);
  turns.holds(1, ['b']);
  const seats = (data) => Promise.all(data.map((id, rank) => turns.take(rank, id, async (seat) => seat)));
  expect(await seats(['b', 'b', 'a', 'a'])).toEqual([1, 1, 0, 0]);
  expect(await seats(['a', 'a'])).toEqual([0, 1]);
});
