import { beforeAll, expect, test } from 'vitest';
import { BACKTEST, history, Project, type Run, STUDY, withCell } from './rig.js';

const warm = new Project();
let first: Run;
beforeAll(async () => {
  first = await warm.run();
});

const cell = (month: string, column: string, text: string) => (project: Project) =>
  project.write(
    'history.csv',
    withCell(history(), month, column, () => text),
  );

const section = (change: object) => (project: Project) => project.study({ ...STUDY, ...change });

/** The fitted parameters, given back with one of them changed. */
const parameter = (row: string, value: number) => (project: Project) =>
  project
    .write('given.csv', warm.tables(first)['parameters.csv'].replace(new RegExp(`,${row},[^,]+`), `,${row},${value}`))
    .study({ ...STUDY, market: { ...STUDY.market, views: {}, parameters: 'given.csv' } });

const MISTAKES: [string, (project: Project) => unknown, RegExp][] = [
  [
    'a missing file',
    section({ history: { ...STUDY.history, file: 'histroy.csv' } }),
    /study\.yaml:3:3: history\.file: histroy\.csv does not exist\. Check the path/,
  ],
  [
    'a missing column',
    (project) => project.write('history.csv', history().replace('equity_tr', 'equity_TRI')),
    /history\.csv has no column "equity_tr"\. Did you mean "equity_TRI"\? It is named in history\.series\.equity\./,
  ],
  [
    'a missing month',
    (project) => project.write('history.csv', history().replace(/^2001-05.*\n/m, '')),
    /history\.csv: column "\w+" has no value for 2001-05\. Add it, or set history\.from/,
  ],
  ['an empty cell', cell('2001-05', 'cpi', ''), /history\.csv: column "cpi" has no value for 2001-05\. Add it/],
  [
    'a non-number',
    cell('1995-03', 'cpi', 'tbc'),
    /history\.csv:4: in column "cpi", "tbc" is not a number\. Write it like/,
  ],
  [
    'a non-positive level',
    cell('1995-03', 'equity_tr', '0'),
    /history\.csv:4: in column "equity_tr", 1995-03 has 0, but an index level must be positive\. Give levels/,
  ],
  [
    'weights that do not sum to one',
    section({ mixes: { ...STUDY.mixes, safe: { cash: 0.3, bonds: 0.8 } } }),
    /study\.yaml:\d+:3: mixes\.safe: the weights sum to 1\.1; make them sum to 1/,
  ],
  [
    'too short a history',
    section({ history: { ...STUDY.history, from: '2005-01' } }),
    /too short: its 24 months .* Move history\.from earlier.*\n.*estimate stage, at "base: market model"/,
  ],
  [
    'too short a history at the start of the backtest',
    section({ backtest: { ...BACKTEST, from: '1996-12', every: 'year' } }),
    /too short: its 24 months .*\n.*at "base, backtest 1996-12: market model"/,
  ],
  ['an explosive model', parameter('equity,ar', 1.1), /explosive: .*equity.* Correct market\.parameters/],
  [
    'a simulation that overflows',
    parameter('equity,drift', 100),
    /NaN or infinity for .*equity.* scenario 1, period 1\. .* check its parameters/,
  ],
  [
    'bounds that no blend meets',
    section({ optimize: { ...STUDY.optimize, bounds: { equity: [0.9, 1], bonds: [0.5, 1] } } }),
    /infeasible: .*optimize\.bounds\.bonds.*optimize\.bounds\.equity.* Loosen/,
  ],
];

test.each(MISTAKES)('%s stops the run with its cause, and leaves the results untouched', async (_, spoil, message) => {
  const project = warm.copy();
  spoil(project);
  expect(await project.refusal('run', 'study.yaml', '--workers', '1')).toMatch(message);
  expect(project.files('results')).toEqual(warm.files('results'));
});

test('an unknown key is underlined, with its line, its column and the nearest key, before any work', async () => {
  const project = new Project('name: typo\nscenarios: { file: life.csv, chunksize: 10 }\n');
  expect(await project.refusal('run', 'study.yaml')).toBe(
    [
      'error: study.yaml:2:30: scenarios.chunksize: unknown key. Did you mean "chunk_size"?',
      '    scenarios: { file: life.csv, chunksize: 10 }',
      '                                 ^^^^^^^^^',
    ].join('\n'),
  );
  expect(project.files('.keelson-cache')).toEqual({});
});

test.each([
  [[], 'Name a command: init, run,'],
  [['rn'], '"rn" is not a command. Did you mean "run"?'],
  [['run', 'results'], 'results has no study.yaml. Name a study file'],
  [['export'], 'export needs the folder of a result. See `keelson export --help`.'],
  [['worker'], 'worker needs --queue and --cache.'],
  [['run', '--cases', 'base'], '--cases is not an option of run. Did you mean "--case"?'],
  [['diff', 'a', 'b', '--no-attribution', '--jsn'], '--jsn is not an option of diff. Did you mean "--json"?'],
  [['run', '--set'], '--set needs a value.'],
  [['run', 'study.yaml', '--set', 'fund.capital', '240'], '"240" is not expected here. Write each --set as key=value'],
  [['run', '--parquet-pages', '3'], '--parquet-pages 3: expected 1 or 2.'],
  [['run', 'study.yaml', '--until', 'optimise'], '--until optimise: this is not known. Did you mean "optimize"?'],
  [['run', 'study.yaml', '--workers', '0'], '--workers 0: expected a whole number'],
  [['run', 'study.yaml', '--out', ''], "--out: the folder's name is empty."],
  [['run', 'study.yaml', '--cache', 'life.csv'], 'life.csv is a file. Give a folder.'],
  [['show', 'results', 'rsk'], 'has no table "rsk". Did you mean "risk"?'],
  [
    ['diff', 'results', 'nowhere'],
    'nowhere holds no results. Give the folder that `keelson run` printed, such as:\n  results/tiny/2006-12',
  ],
  [['gc', '--older-than', '3'], '--older-than 3: expected a number and h, d, w or y'],
  [['gc', '--cache', 'nowhere'], '--cache nowhere: there is no such folder.'],
])('keelson %j is refused in plain words', async (args, message) => {
  expect(await warm.refusal(...args)).toContain(message);
});

test.each([
  'ADDRESS',
  'run ADDRESS',
  'run study.yaml ADDRESS',
  'run --until ADDRESS',
  'run --queue:ADDRESS',
  'worker --cache shared --queue --lock ADDRESS',
  'show ADDRESS',
])('keelson %s is refused without its password', async (line) => {
  const message = await warm.refusal(...line.replace('ADDRESS', 'redis://:open-s@same/x@localhost').split(' '));
  expect(message).not.toMatch(/open|same/i);
});

test("a folder of the user's own is never replaced by a result", async () => {
  const project = warm.copy().write('mine/tiny/2006-12/inputs/letter.txt', 'Dear trustees');
  expect(await project.refusal('run', 'study.yaml', '--out', 'mine')).toContain('is not a result');
  expect(Object.values(project.files('mine'))).toEqual(['Dear trustees']);
});
