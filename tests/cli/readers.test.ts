import { expect, test } from 'vitest';
import ingestHistory from '../../stages/ingest/history.js';
import ingestLifeTable from '../../stages/ingest/life-table.js';
import ingestMembers from '../../stages/ingest/members.js';
import ingestScenarios from '../../stages/ingest/scenarios.js';

const file = (text: string | Buffer) => ({ file: Buffer.from(text) });
const members = (text: string | Buffer) => ingestMembers({}, file(text), 'members.csv').cohorts;
const scenarios = (text: string) => ingestScenarios({ test: 0, chunk_size: 10 }, file(text), 'scenarios.csv');

function history(frequency: 'month' | 'quarter', a: string, b = a) {
  const series = { a: { column: 'x', unit: 'decimal' as const }, b: { column: 'x', unit: 'percent' as const } };
  const files = { a: Buffer.from(`date,x\n${a}`), b: Buffer.from(`date,x\n${b}`) };
  const { rows } = ingestHistory({ history: { frequency, series } }, { files }, { a: 'a.csv', b: 'b.csv' });
  return rows.map(({ series, date, value }) => `${series} ${date} ${value}`);
}

test('series dated at month start and at month end join on the calendar month', () => {
  expect(history('month', '2020-01-01,1\n2020-02-01,2\n2020-03-01,3', '2020-02-29,3.5\n2020-03-31,4.1')).toEqual([
    'a 2020-02-29 2',
    'a 2020-03-31 3',
    'b 2020-02-29 0.035',
    'b 2020-03-31 0.041',
  ]);
});

test("finer data is sampled at each period's end, and an unfinished month is left out", () => {
  const daily = '2020-01-30,1\n2020-01-31,2\n2020-02-27,3\n2020-02-28,\n2020-03-10,5';
  expect(history('month', daily).slice(0, 2)).toEqual(['a 2020-01-31 2', 'a 2020-02-29 3']);
  expect(history('quarter', '2020-02,1\n2020-03,2\n2020-04,3', '2020Q1,7')).toEqual([
    'a 2020-03-31 2',
    'b 2020-03-31 0.07',
  ]);
});

test('a repeated or ambiguous date is refused', () => {
  expect(() => history('month', '2020-01,1\n2020-01,2')).toThrow(/a\.csv:3: .*2020-01 is also on line 2/);
  expect(() => history('month', '01/02/2020,1')).toThrow(/a\.csv:2: .*is not a date/);
});

const MEMBERS = 'age,sex,count,pension\n60,female,2,10.5\n70,male,3,20\n';

test.each([
  ['semicolons and CRLF', MEMBERS.replaceAll(',', ';').replaceAll('\n', '\r\n')],
  ['tabs in UTF-16', Buffer.from(`\ufeff${MEMBERS.replaceAll(',', '\t')}`, 'utf16le')],
  ['capitals and padding', MEMBERS.toUpperCase().replaceAll(',', ' , ')],
  ['comments and empty rows', `#Members, illustrative\n${MEMBERS},,,\n\n# 80,male,1,5\n`],
])('members saved with %s are read alike', (_, text) => {
  expect(members(text)).toEqual([
    { age: 60, sex: 'female', status: 'unknown', pension: 21 },
    { age: 70, sex: 'male', status: 'unknown', pension: 60 },
  ]);
});

test.each([
  ["a spreadsheet's error in the first column", `${MEMBERS}#N/A,male,1,5\n`, /members\.csv:4: .*starts with "#N\/A"/],
  ['a title above the header', `Members\n${MEMBERS}`, /If line 1 is a title, remove it/],
  ['a decimal comma', 'age;sex;count;pension\n60;f;2;10,5', /members\.csv:2: .*"10,5" is not a number/],
  ['an unquoted thousands comma', `${MEMBERS}80,male,1,5,000`, /members\.csv:4: the row has 5 cells/],
  ['a negative count', `${MEMBERS}80,male,-1,5`, /members\.csv:4: in column "count", found -1/],
])('members with %s are refused', (_, text, message) => {
  expect(() => members(text)).toThrow(message);
});

test('a life table needs every age, and both sexes or one column for both', () => {
  const read = (text: string) => ingestLifeTable({}, file(text), 'life.csv').table;
  expect([...read('age,qx\n61,0.2\n60,0.1').female]).toEqual([0.1, 0.2]);
  expect(() => read('age,qx\n60,0.1\n62,0.2')).toThrow(/life\.csv:3: .*age 61 is missing/);
  expect(() => read('age,qx_male\n60,0.1')).toThrow('Give qx_male and qx_female, or qx for both');
});

test.each([
  ['claims', 5, 'Call it claim or liability_value'],
  ['bonds', 0.03, 'Write a gain of 3% as 1.03'],
  ['bonds', 103, 'Write a gain of 3% as 1.03'],
  ['remarks', 'checked', 'Remove the column'],
])("a scenario file's column %s of %s is not taken for an asset", (name, value, remedy) => {
  expect(() => scenarios(`scenario,period,cash,${name}\n1,1,1.02,${value}\n2,1,1.01,${value}`)).toThrow(remedy);
});

test('a scenario that lacks a period is named', () => {
  expect(() => scenarios('scenario,period,cash\n1,1,1\n1,2,1\n2,2,1')).toThrow('scenario 2 has no period 1');
});
