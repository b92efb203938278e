import { utils, write } from '@e965/xlsx';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { InputError } from '../../errors.js';
import { writeColumns } from '../../formats/write-parquet.js';
import { scenarios, wide } from './outside.js';
import { type Content, cashFlows, lifeTable, members, series, tree } from './readers.js';

const PIECES = [
  ...',;\t "\n#%()-.0159e<>/é\0',
  '  ',
  '\n\n',
  'NA',
  '1e999',
  '99999999999',
  '2020-01',
  'Total',
  'x',
  '__proto__',
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom('', ...PIECES)), { minLength: 1, maxLength: 6 });

test.each<[string, string, (content: Content) => Promise<unknown>]>([
  [
    'history',
    'Title\ndate,x\n30/01/20,1.5\n31/01/20,"1,234.5"\n28/02/20,3%\n',
    (text) => series(text, { sample: 'mean' }),
  ],
  [
    'history across',
    ',2020Q1,2020Q2\nx,1,2\ny,3,4',
    (text) => series(text, { sum: ['x', 'y'], values: 'returns' }, { frequency: 'quarter' }),
  ],
  [
    'aligned history',
    'date     x    d\n202001   1.5  2\n202002   1.6  2\n',
    (text) => series(text, { yearly_dividends: 'd' }),
  ],
  [
    'members',
    'dob;sex;count;pension\n1960-01-31;f;2;10,5\n1950-05-01;m;3;20\n',
    (text) => members(text, { ages_at: '2022-09' }),
  ],
  ['life table', 'year,age,lx\n2020,60,9\n2020,61,8\n2021,60,9\n2021,61,7\n', (text) => lifeTable([text])],
  [
    'XTbML',
    '<XTbML><Table><AxisDef id="Age"/><Y t="0">0.1</Y><Y t="1">0.2</Y></Table></XTbML>',
    (text) => lifeTable([text]),
  ],
  ['cash flows', 'year,2023,2024\nbenefits,(5),(6)\nexpenses,1,-\n', (text) => cashFlows(text, 2022)],
  ['long scenarios', 'scenario,period,a,claim\n1,1,1.1,5\n2,1,0.9,5\n', (text) => scenarios(text)],
  ['wide scenarios', 'n,0,1\n1,1,1.1\n2,1,.9\n', (text) => wide(text, { values: 'cumulative' })],
  ['tree', 'node,parent,time,probability,a\n0,,0,1,\n1,0,1,0.5,1.1\n2,0,1,0.5,0.9', tree],
])('damaged %s gives finite numbers or a message', async (kind, sample, read) => {
  await read(sample);
  const finite = (_key: string, value: unknown) => {
    if (typeof value === 'number') expect(Number.isFinite(value)).toBe(true);
    return value;
  };
  const property = fc.asyncProperty(edits, async (changes) => {
    const text = changes.reduce((before, [at, cut, piece]) => {
      const start = at % (before.length + 1);
      return before.slice(0, start) + piece + before.slice(start + (cut > 6 ? 0 : cut));
    }, sample);
    await read(text).then(
      (result) => JSON.stringify(result, finite),
      (error) => {
        if (!(error instanceof InputError)) throw new Error(JSON.stringify(text), { cause: error });
      },
    );
  });
  await fc.assert(property, { seed: 1, numRuns: kind.endsWith('scenarios') ? 150 : 400 });
});

const COLUMNS = { date: ['2020-01', '2020-02', '2020-03'], x: Float64Array.of(1.5, 2.5, 3.5) };
const BOOK = utils.book_new(
  utils.aoa_to_sheet([['date', 'x'], ...COLUMNS.date.map((date, i) => [date, COLUMNS.x[i]])]),
);
const flips = fc.array(fc.tuple(fc.nat(), fc.nat(7)), { minLength: 1, maxLength: 3 });

test.each<[string, Uint8Array]>([
  ['.xlsx', write(BOOK, { type: 'buffer', bookType: 'xlsx', compression: true })],
  ['.xls', write(BOOK, { type: 'buffer', bookType: 'xls' })],
  ['Parquet', writeColumns(COLUMNS)],
  ['Arrow file', tableToIPC(tableFromArrays(COLUMNS), 'file')],
  ['Arrow stream', tableToIPC(tableFromArrays(COLUMNS), 'stream')],
])('a truncated or bit-flipped %s gives finite numbers or a message', async (kind, sample) => {
  // The workbook library remarks on records that it does not know.
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const sound = await series(sample);
  const property = fc.asyncProperty(flips, fc.nat(4), async (changes, truncates) => {
    const bytes = Buffer.from(truncates === 4 ? sample.subarray(0, changes[0][0] % sample.length) : sample);
    if (truncates < 4) for (const [at, bit] of changes) bytes[at % bytes.length] ^= 1 << bit;
    const read = await series(bytes).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    // Only a zip file has checksums, by which a flipped digit is known.
    if (read && kind === '.xlsx') expect(read).toEqual(sound);
    expect(Object.values(read ?? {}).every(Number.isFinite)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 300, unbiased: true });
});
