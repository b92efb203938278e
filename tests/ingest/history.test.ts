import { expect, test } from 'vitest';
import { history, series } from './readers.js';

const close = (values: Record<string, number>) =>
  Object.fromEntries(Object.entries(values).map(([month, value]) => [month, expect.closeTo(value, 12)]));

/** Each weekday, with its day of the month as its value. */
function weekdays(from: string, to: string): string {
  const rows = ['date,x'];
  for (const day = new Date(from); day <= new Date(to); day.setUTCDate(day.getUTCDate() + 1)) {
    if (day.getUTCDay() % 6 > 0) rows.push(`${day.toISOString().slice(0, 10)},${day.getUTCDate()}`);
  }
  return rows.join('\n');
}

test('files dated at month start and month end join on the month, and the limiting series are named', async () => {
  const { rows, notes } = await history(
    { series: { a: { file: 'a', column: 'x' }, b: { file: 'b', column: 'x', unit: 'percent' } } },
    {
      a: 'date,x\n2020-01-01,1\n2020-02-01,2\n2020-03-01,3',
      b: 'date,x\n2020-02-29,3.5\n2020-03-31,4.1\n2020-04-30,5',
    },
  );
  expect(rows.map(({ date, value }) => `${date} ${value}`)).toEqual([
    '2020-02-29 2',
    '2020-03-31 3',
    '2020-02-29 0.035',
    '2020-03-31 0.041',
  ]);
  expect(notes.map(({ message }) => message).join()).toMatch(/starts in 2020-02 with b.*ends in 2020-03 with a/);
});

test('daily data is sampled at month ends, and a month with a weekday to come is unfinished', async () => {
  expect(await series(weekdays('2020-01-15', '2020-03-30'))).toEqual({ '2020-01': 31, '2020-02': 28 });
  expect(await series(weekdays('2020-01-15', '2020-02-28'))).toEqual({ '2020-01': 31, '2020-02': 28 });
  expect(await series(`${weekdays('2020-01-15', '2020-02-14')}\n2020-02-28,NA`)).toEqual({ '2020-01': 31 });
});

test('a mean needs the whole period', async () => {
  // February 2021 has four whole weeks, from Monday the 1st.
  expect(await series(weekdays('2021-01-15', '2021-03-10'), { sample: 'mean' })).toEqual({ '2021-02': 13.5 });
  const months = 'date,x\n2019-12,9\n2020-01,1\n2020-02,2\n2020-03,6\n2020-04,9';
  expect(await series(months, { sample: 'mean' }, { frequency: 'quarter' })).toEqual({ '2020-03': 3 });
  expect(await series(months, {}, { frequency: 'quarter' })).toEqual({ '2019-12': 9, '2020-03': 6 });
});

test("month ends that close with the download's day leave that month out", async () => {
  expect(await series('date,x\n2020-01-31,1\n2020-02-28,2\n2020-03-11,3')).toEqual({ '2020-01': 1, '2020-02': 2 });
});

const RETURNS = 'date,excess,cash\n202001,9,1\n202002,-21,1\n202003,49,1\n';
const TOTAL = { sum: ['excess', 'cash'], unit: 'percent', values: 'returns' };

test('excess returns and cash are added each month, and then compounded', async () => {
  expect(await series(RETURNS, TOTAL)).toEqual(
    close({ '2019-12': 1, '2020-01': 1.1, '2020-02': 0.88, '2020-03': 1.32 }),
  );
  expect(await series(RETURNS, TOTAL, { frequency: 'quarter' })).toEqual(close({ '2019-12': 1, '2020-03': 1.32 }));
  expect(await series(RETURNS, TOTAL, { from: '2020-02' })).toEqual(close({ '2020-02': 1, '2020-03': 1.5 }));
  const logs = await series(RETURNS, { column: 'cash', unit: 'percent', values: 'log-returns' });
  expect(logs['2020-03']).toBeCloseTo(Math.exp(0.03), 14);
});

test('a return that is missing within a quarter is never skipped', async () => {
  await expect(series(RETURNS.replace('-21', ''), TOTAL, { frequency: 'quarter' })).rejects.toThrow(
    'no value for 2020-02',
  );
});

test('an index converts at a daily exchange rate from another file', async () => {
  const x = { ratio: ['usd', { file: 'fx', column: 'x', times: 0.1 }] };
  const files = { a: 'date,usd\n2020-01,62\n2020-02,84', fx: weekdays('2020-01-01', '2020-02-29') };
  const { rows } = await history({ file: 'a', series: { x } }, files);
  expect(rows.map(({ value }) => value)).toEqual([expect.closeTo(20, 12), expect.closeTo(30, 12)]);
});

test("a price earns a twelfth of the year's dividends each month", async () => {
  const text = 'date,x,d\n2020-01,100,0\n2020-02,109,12\n2020-03,107,24';
  expect(await series(text, { yearly_dividends: 'd' })).toEqual(
    close({ '2020-01': 1, '2020-02': 1.1, '2020-03': 1.1 }),
  );
});

test.each([
  ['rate', 0.6, {}, 'add `unit: percent`'],
  ['rate', 0.04, { unit: 'percent' }, 'remove `unit: percent`'],
  ['index', 1.01, { values: 'returns' }, 'its typical return is 101%'],
] as const)('a %s of %d with %j is doubted', async (kind, value, x, message) => {
  const a = `date,x\n${Array.from({ length: 12 }, (_, i) => `2020M${i + 1},${value}`).join('\n')}`;
  const { notes } = await history({ file: 'a', series: { x } }, { a }, kind);
  expect(notes).toEqual([{ kind: 'warning', date: null, message: expect.stringContaining(message) }]);
});

test("the study's date vouches for a month that ends on a holiday, but for no more", async () => {
  const until = (day: string) =>
    history({ file: 'a', series: { x: {} } }, { a: weekdays('2024-02-01', day) }, undefined, '2024-03');
  const { rows, notes } = await until('2024-03-28');
  expect([rows[1].value, notes[0].message]).toEqual([28, expect.stringContaining('3 days before')]);
  await expect(until('2024-03-27')).rejects.toThrow('ends in 2024-02');
});

test('a last row on no regular day of its month is pointed out', async () => {
  const notesOf = async (a: string) => (await history({ file: 'a', series: { x: {} } }, { a })).notes;
  expect((await notesOf('date,x\n2024-01-02,1\n2024-02-23,2'))[0].message).toContain('2024-02-23 stands for');
  expect(await notesOf('date,x\n2024-01-15,1\n2024-02-15,2')).toEqual([]);
});
