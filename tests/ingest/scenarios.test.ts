import { expect, test } from 'vitest';
import { crossSection, type Paths } from '../../finance/chunks.js';
import { scenarios, wide } from './outside.js';
import { tree } from './readers.js';

const byTime = (paths: Paths, times: number) =>
  Array.from({ length: times }, (_, time) =>
    [...crossSection([paths], time)].map((value) => Number(value.toFixed(12))),
  );

test.each([
  ['cumulative values', '1,1.1,1.21,1.21\n1,.9,1.35,2.7\n1,1,.5,.5', { values: 'cumulative' }],
  [
    'times and scenario numbers',
    'Trial,0,1,2,3\n1,100,110,121,121\n2,100,90,135,270\n3,100,100,50,50',
    { values: 'cumulative' },
  ],
  ['returns in per cent', 'Title\nm1;m2;m3\n10;10;0\n-10;50;100\n0;-50;0', { values: 'returns', unit: 'percent' }],
  ['gross returns', '1.1 1.1 1\n0.9 1.5 2\n1.0 0.5 1', { values: 'gross-returns' }],
])("an asset's own file of %s gives the same returns, which compound to a longer step", async (_, text, reading) => {
  expect(byTime((await wide(text, reading)).paths['train.0.a'], 2)).toEqual([
    [1.1, 0.9, 1],
    [1.1, 1.5, 0.5],
  ]);
  expect(byTime((await wide(text, reading, { stride: true })).paths['train.0.a'], 1)).toEqual([[1.21, 2.7, 0.5]]);
});

test('cumulative values in a long file start in period 0, which has no claim', async () => {
  const text = 'scenario,period,a,claim\n1,0,100,\n1,1,110,5\n1,2,99,6\n2,2,150,8\n2,1,50,7\n2,0,100,0';
  const reading = { values: 'cumulative' };
  const { paths } = await scenarios(text, { reading });
  expect([...byTime(paths['train.0.a'], 2), ...byTime(paths['train.0.claim'], 2)].flat()).toEqual([
    1.1, 0.5, 0.9, 3, 5, 7, 6, 8,
  ]);
  await expect(scenarios(text)).rejects.toThrow('`values: cumulative`');
  await expect(scenarios(text.replace('1,0,100,\n', ''), { reading })).rejects.toThrow('scenario 1 has no period 0');
  await expect(scenarios(text.replace('100,0', '100,4'), { reading })).rejects.toThrow('no claim before period 1');
});

test("an asset is named as the study spells it, or else in lower case, whatever its title's case", async () => {
  const study = { mixes: { all: { US_equity: 1 } } };
  const read = (header: string) => scenarios(`scenario,period,${header}\n1,1,1.1,1.2\n2,1,0.9,1.3`, { study });
  const { assets, paths } = await read(' Us Equity ,CASH');
  expect(assets).toEqual(['US_equity', 'cash']);
  expect(paths).toEqual((await read('US_equity,cash')).paths);
  await expect(read('cash,Cash')).rejects.toThrow('2 columns "Cash"');
});

test('the test sample follows the training sample in the file', async () => {
  const read = await wide('1.1,1\n1.2,1\n1.3,1\n1.4,1', { values: 'gross-returns' }, { test: 2 });
  expect(byTime(read.paths['test.0.a'], 1)).toEqual([[1.3, 1.4]]);
});

test('cumulative values and returns are not taken for each other', async () => {
  await expect(wide('1,1.1,1.2\n1,0.9,0.8', { values: 'gross-returns' })).rejects.toThrow('Set `values: cumulative`');
  await expect(wide('1.1,1.2\n0.9,0.8', { values: 'cumulative' })).rejects.toThrow('need a column for time 0');
});

test.each([
  ['claims', 5, 'Call it claim or liability_value'],
  ['cliam', 5, 'set `columns: { cliam: cliam }`'],
  ['bonds', 0.03, 'Write a gain of 3% as 1.03'],
  ['bonds', 103, 'Write a gain of 3% as 1.03'],
  ['bonds', '#REF!', 'Remove the column'],
])("a scenario file's column %s of %s is not taken for an asset", async (name, value, remedy) => {
  await expect(scenarios(`scenario,period,cash,${name}\n1,1,1.02,${value}\n2,1,1.01,${value}`)).rejects.toThrow(remedy);
});

test('remarks and dates beside the returns are passed over', async () => {
  const text = 'scenario,period,Euro Equity,remarks,date\n1,1,1.1,checked,2023-12-31\n2,1,0.9,,2023-12-31';
  expect((await scenarios(text)).assets).toEqual(['euro_equity']);
});

test('a scenario that lacks a period is named', async () => {
  await expect(scenarios('scenario,period,cash\n1,1,1\n1,2,1\n2,2,1')).rejects.toThrow('scenario 2 has no period 1');
});

test("an asset's name in an unknown code page needs its encoding", async () => {
  const file = Buffer.from(',scenario,period,é\n0,1,1,1.02\n1,2,1,1.01', 'latin1');
  await expect(scenarios(file)).rejects.toThrow('Set `encoding`');
  expect((await scenarios(file, { reading: { encoding: 'windows-1251' } })).assets).toEqual(['й']);
});

test('a tree that a data frame saved is the same tree', async () => {
  expect(await tree(',Node,Parent,Time,Probability,a\n0,0,NA,0,1.0,\n1,1,0.0,1,0.5,1.1\n2,2,0.0,1,0.5,0.9')).toEqual(
    await tree('node,parent,time,probability,a\n0,,0,1,\n1,0,1,0.5,1.1\n2,0,1,0.5,0.9'),
  );
});

test.each(['100,103,106,109,112', '10000,10300,10600,10900,11200'])(
  'the steady scenario %s is no header',
  async (row) => {
    expect((await wide(`${row}\n${row}\n${row}`, { values: 'cumulative' })).counts.train).toBe(3);
  },
);
