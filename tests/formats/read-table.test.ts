import { gzipSync } from 'node:zlib';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { expect, test } from 'vitest';
import { readTable } from '../../formats/read-table.js';
import { writeParquet } from '../../formats/write-parquet.js';
import { type Content, series, workbook } from '../ingest/readers.js';

const CLEAN = 'date,x,y\n2020-01-31,1.5,7\n2020-02-29,-2.25,8\n2020-03-31,1234.5,9\n';
const VALUES = { '2020-01': 1.5, '2020-02': -2.25, '2020-03': 1234.5 };
const ROWS = CLEAN.trim()
  .split('\n')
  .map((line) => line.split(','));
const TYPED = ROWS.map((row) => row.map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
const [DATES, XS] = [ROWS.slice(1).map(([date]) => date), Object.values(VALUES)];
const serials = (shift: number) =>
  [43861, 43890, 43921].map((v, i) => [{ t: 'n', v: v - shift, z: 'd-mmm-yy' }, XS[i]]);

test.each<[string, Content]>([
  ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['UTF-16 with no mark', Buffer.from(CLEAN.replaceAll(',', '\t'), 'utf16le')],
  ['big-endian UTF-16 and CR', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r')}`, 'utf16le').swap16()],
  ['a Windows-1252 title', Buffer.from(`Données\n${CLEAN}`, 'latin1')],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['a declared separator', `sep=~\n${CLEAN.replaceAll(',', '~')}`],
  ['bars', CLEAN.replaceAll(',', ' | ')],
  ['single spaces and decimal commas', CLEAN.replaceAll(',', ' ').replaceAll('.', ',')],
  [
    'aligned columns with a gap',
    'date        y       x\nJan 2020    7     1.5\nFeb 2020        -2.25\nMar 2020    9  1234.5',
  ],
  ['gzip', gzipSync(CLEAN)],
  ['xlsx behind a read-me', workbook({ About: [['Read me']], Data: [['Title'], [], ...TYPED] })],
  ['xls with dates', workbook({ Data: [['date', 'x'], ...serials(0)] }, 'xls')],
  ['the 1904 calendar', workbook({ Data: [['date', 'x'], ...serials(1462)] }, 'xlsx', true)],
  [
    'Parquet',
    writeParquet({ columns: { date: 'date', x: 'number' }, rows: DATES.map((date, i) => ({ date, x: XS[i] })) }),
  ],
  [
    'Arrow',
    tableToIPC(tableFromArrays({ date: DATES.map((date) => new Date(date)), x: Float32Array.from(XS) }), 'file'),
  ],
  [
    'titles, units and a footer',
    `Prices, monthly\nx,The index\n\n${CLEAN.replace('\n', '\n,EUR,%\nMultiplier:,1,1\n')}\nSource: us, 2020\n`,
  ],
  ['a second table', `${CLEAN}\nYearly\ndate,x,y\n2020,5,5\n`],
  ['a repeated header', CLEAN.replace('2020-02', 'date,x,y\n2020-02')],
  ['an index and trailing separators', ROWS.map((row, i) => `${i || ''},${row},`).join('\n')],
  ['padded capitals in quotes', ROWS.map((row) => row.map((cell) => ` " ${cell.toUpperCase()}" `)).join('\n')],
  ['a code in a long title', CLEAN.replace('date,x', 'Month,The price (x)')],
  ['the newest first', [ROWS[0], ...ROWS.slice(1).reverse()].join('\n')],
  [
    'time running across',
    `Title\n${[0, 2, 1]
      .map((i) => ROWS.map((row) => row[i]))
      .join('\n')
      .replace('date', '')}`,
  ],
  ['years and months apart', 'year,month,x\n2020,1,1.5\n2020,2,-2.25\n2020,3,1234.5'],
  ['accounting numbers', CLEAN.replace('-2.25', '(2.25)').replace('1234.5', '"$1,234.50"')],
  ['a typeset minus and space', CLEAN.replace('-2.25', '−2.25').replace('1234.5', '1\u202f234.5')],
  ['marks for missing', `${CLEAN}2020-04-30,#N/A,1\n2020-05-31,.,1\n2020-06-30,-99.99,1\n`],
])('a table saved with %s is read alike', async (_, content) => {
  expect(await series(content)).toEqual(VALUES);
});

test.each([
  '01/31/2020|02/29/2020|03/31/2020',
  '31.01.20|29.02.20|31.03.20',
  '01/01/2020|01/02/2020|01/03/2020',
  '1/1/2020|2/1/2020|3/1/2020',
  '20-01-31|20-02-29|20-03-31',
  '31-Jan-20|29 Feb 2020|"March 31st, 2020"',
  'Jan-20|2020Feb|March 2020',
  '202001|20200229|2020M03',
  '2020.01|02/2020|2020/3',
  '43861|43890.5|43921',
  '2020-01-31T23:30:00-05:00|2020-02-01T00:00:00+09:00|3/31/2020 4:00 PM',
  '1580428800|1582934400000|1585612800',
])('the dates %s are January to March', async (dates) => {
  expect(
    await series(
      `when,x\n${dates
        .split('|')
        .map((date, i) => `${date},${XS[i]}\n`)
        .join('')}`,
    ),
  ).toEqual(VALUES);
});

test.each(['2020Q1|Q2 2020', '2020-01-01|2020-04-01', '20201|20202'])('%s are quarters', async (dates) => {
  const text = `yyyyq,x\n${dates.replace('|', ',1\n')},2`;
  expect(await series(text, {}, { frequency: 'quarter' })).toEqual({ '2020-03': 1, '2020-06': 2 });
});

test('two-digit years run on through the turn of a century, and from before 1950', async () => {
  const rows = Array.from({ length: 960 }, (_, i) => `28/${(i % 12) + 1}/${`${1930 + Math.floor(i / 12)}`.slice(2)},1`);
  const months = Object.keys(await series(`date,x\n${rows.join('\n')}`));
  expect([months[0], months.at(-1)]).toEqual(['1930-01', '2009-12']);
});

test.each<[string, Content, RegExp, object, number]>([
  [
    'day or month first',
    'date,x\n01/02/2024,5',
    /a\.csv:2: .*"01\/02\/2024" .*Set `dates` to day-first for 2024-02-01/,
    { dates: 'day-first' },
    5,
  ],
  [
    'a point among semicolons',
    'date;x\n2024-02;1.234',
    /a\.csv:2: .*"1\.234" could be 1\.234 or 1234\. Set `decimal`/,
    { decimal: 'comma' },
    1234,
  ],
  ['a quoted comma', 'date,x\n2024-02,"1,234"', /could be 1234 or 1\.234/, { decimal: 'point' }, 1234],
  [
    '12.000 beside 950',
    'date,x\n2024-01,950\n2024-02,12.000',
    /a\.csv:3: .*could be 12 or 12000/,
    { decimal: 'comma' },
    12000,
  ],
  [
    'two sheets',
    workbook({
      A: [
        ['date', 'x'],
        ['2024-02', 1],
      ],
      B: [
        ['date', 'x'],
        ['2024-02', 2],
      ],
    }),
    /"A" or "B"\. Set `sheet`/,
    { sheet: 'b' },
    2,
  ],
  [
    'two columns of dates',
    'from,to,x\n2023-12,2024-01,1\n2024-01,2024-02,2',
    /`columns: { date/,
    { columns: { date: 'to' } },
    2,
  ],
  [
    'several series in long format',
    'id,date,x\nA,2024-02,1\nB,2024-02,2',
    /a\.csv:3: .*also on line 2.*`where/,
    { where: { id: 'B' } },
    2,
  ],
  ['a mark of its own', 'date,x\n2024-02,1\n2024-03,tbc', /a\.csv:3: .*"tbc" is not a number/, { missing: 'tbc' }, 1],
])('%s stops the reading until a setting settles it', async (_, content, message, setting, value) => {
  await expect(series(content)).rejects.toThrow(message);
  expect((await series(content, setting))['2024-02']).toBe(value);
});

test.each([
  ['mixed decimal marks', 'date;x\n2020-01;1.5\n2020-02;2,5\n2020-03;3.5', /a\.csv:3: .*would be a comma/],
  ['an unquoted comma', CLEAN.replace('1234', '1,234'), /a\.csv:4: the row has 4 cells/],
  ['a truncated row', CLEAN.slice(0, -4), /a\.csv:4: the row has 2 cells/],
  ['a day that does not exist', CLEAN.replace('02-29', '02-30'), /a\.csv:3: .*is not a date/],
  ['a label among the rows', CLEAN.replace('2020-02', 'Forecast\n2020-02'), /a\.csv:3: "Forecast" stands among/],
  ['an open quote', CLEAN.replace('-2.25', '"-2.25'), /a\.csv:3: a quote opens/],
  ['a web page', '<!DOCTYPE html><html>Not found', /is a web page/],
])('%s is refused at its place', async (_, content, message) => {
  await expect(series(content)).rejects.toThrow(message);
});

test('a per cent sign, written or as a format, counts once whatever the unit', async () => {
  const book = workbook({
    A: [
      ['date', 'x'],
      ['2020-01', { t: 'n', v: 0.035, z: '0.0%' }],
    ],
  });
  for (const content of ['date,x\n2020-01,3.5%', book]) {
    for (const unit of ['percent', 'decimal']) expect(await series(content, { unit })).toEqual({ '2020-01': 0.035 });
  }
});

test('a filter chooses among rows whose time runs across', async () => {
  const text = 'Country,Code,2020M01,2020M02,2020M03\nFI,x,1,2,3\nSE,x,4,5,..';
  expect(await series(text, { where: { Country: 'SE' } })).toEqual({ '2020-01': 4, '2020-02': 5 });
});

test('a second table is reported, and can be chosen', async () => {
  const file = Buffer.from('a,b\n1,2\n\nNext\na,b\n3,4');
  expect((await readTable(file, 'f', {}, ['a'])).warnings).toEqual([expect.stringContaining('starts on line 5')]);
  expect((await readTable(file, 'f', { header_line: 5 }, ['a'])).number(0, 0)).toBe(3);
});

test('a workbook that would unpack beyond the limit is refused unopened', async () => {
  const book = workbook({ Data: TYPED });
  book.writeUInt32LE(2 ** 30, book.indexOf('PK\x01\x02') + 24);
  await expect(series(book)).rejects.toThrow('unpacks to more than the limit of 500 MB');
});
