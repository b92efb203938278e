import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadStudy } from '../../stages/study/load.js';
import { FILES, Project, STUDY } from '../cli/rig.js';
import { workbook } from './readers.js';

const load = (project: Project) => () => loadStudy(project.path('study.yaml'));

test('inputs saved in other forms rerun only their reading, and are copied to the result', async () => {
  const project = new Project();
  const first = await project.run('--until', 'simulate');
  const rows = (text: string) => text.split('\n').map((line) => line.split(','));
  project
    .write('book.xlsx', workbook({ Members: rows(FILES['members.csv']), Life: rows(FILES['life.csv']) }))
    .write('history.csv', `Title\n\n${FILES['history.csv'].replaceAll(',', ';').replaceAll('.', ',')}`)
    .study({
      ...STUDY,
      liabilities: { ...STUDY.liabilities, members: { file: 'book.xlsx', sheet: 'Members' }, mortality: 'book.xlsx' },
    });
  const tables = project.tables(first);
  const second = await project.run('--until', 'simulate');
  expect([second.stages.ingest.ran, second.ran]).toEqual([3, 3]);
  expect(project.tables(second)).toEqual(tables);
  expect(Object.keys(project.files(`${second.results}/inputs`))).toEqual(['book.xlsx', 'history.csv', 'study.yaml']);
});

test('every path is found, however deep, and no title is taken for one', () => {
  const project = new Project(
    {
      name: 'deep',
      history: { series: { a: { sum: [{ file: 'history.csv', where: { file: 'x' } }, { file: 'life.csv' }] } } },
      scenarios: { file: { assets: { a: 'a', b: { file: 'b' } }, values: 'returns', step: 'year' } },
      liabilities: { members: 'members.csv', mortality: { male: 'm', female: { file: 'f' } }, valuation: { rate: 0 } },
    },
    { a: '', b: '', m: '', f: '' },
  );
  const names = ['a', 'b', 'f', 'history.csv', 'life.csv', 'm', 'members.csv'];
  expect([...load(project)().files.keys()].sort()).toEqual(names.map((name) => project.path(name)));
});

test.each([
  [{ file: 'life.csv', shet: 'A' }, 'mortality.shet: unknown key. Did you mean "sheet"?'],
  [{ male: 'life.csv' }, 'mortality.female: this key is missing'],
  [{ file: 'life.csv', decimal: 'coma' }, 'Did you mean "comma"?'],
])('the input %j is corrected', (mortality, message) => {
  expect(load(new Project({ ...STUDY, liabilities: { ...STUDY.liabilities, mortality } }))).toThrow(message);
});

test('a study saved as Windows-1252 keeps its accents and its euro sign', () => {
  const study = 'name: a\r\nhistory: { file: history.csv, series: { x: { column: "Co\xfbt \x80 \x96 net" } } }\r\n';
  const project = new Project().write('study.yaml', Buffer.from(study, 'latin1'));
  expect(load(project)().base.study.history?.series.x).toMatchObject({ column: 'Coût € – net' });
});

test('a stray byte garbles no other accent of a UTF-8 study, and is refused in a value', () => {
  const loaded = (before: string, after: string) =>
    load(new Project().write('study.yaml', Buffer.from([...Buffer.from(before), 0xe9, ...Buffer.from(after)])));
  expect(loaded('# caf', '\nname: Société\nhistory: { file: life.csv, series: { x: {} } }')().base.study.name).toBe(
    'Société',
  );
  expect(loaded('name: Société', '')).toThrow('a damaged character');
});

test("a tree's assets take the study's spelling, and the manifest holds only the study's own keys", async () => {
  const project = new Project(
    {
      name: 'a',
      tree: { file: 'tree.csv' },
      fund: { capital: 1, costs: { US_equity: 0 } },
      optimize: { method: 'multistage' },
    },
    { 'tree.csv': 'node,parent,time,probability,us-EQUITY,CASH\n0,,0,1,,\n1,0,1,1,1.1,1.2' },
  );
  const run = await project.run('--until', 'optimize');
  expect(project.rows(run, 'allocation').map(({ asset }) => asset)).toEqual(['US_equity', 'cash']);
  expect(JSON.parse(project.read(`${run.results}/manifest.json`)).settings.base.tree.file).toBe('tree.csv');
});

test('a study or a file beyond the limits is refused at once', () => {
  expect(load(new Project(`name: ${'['.repeat(20_000)}`))).toThrow('more than 50 levels deep');
  const laughs = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`);
  expect(load(new Project(`a0: &a0 [1]\n${laughs.join('\n')}`))).toThrow('alias');
  const project = new Project();
  truncateSync(project.path('life.csv'), 2 ** 29);
  expect(load(project)).toThrow('larger than the limit of 500 MB');
});

test("a change is told by the study's key or the module's file, and never by a task's own settings", async () => {
  const project = new Project(
    { ...STUDY, strategies: [STUDY.strategies[0], { type: 'module', module: 'rules/main.js' }] },
    {
      'rules/main.js': "import { mix } from '../mix.js';\nexport default () => mix;\n",
      'mix.js': 'export const mix = { cash: 1 };\n',
    },
  );
  const before = await project.run('--out', 'before');
  const reasonsFor = async (...edits: string[]) => {
    const { tasks } = await project.json('status', 'study.yaml', ...edits.flatMap((edit) => ['--set', edit]));
    return [...new Set(tasks.flatMap(({ reasons }) => reasons))];
  };
  expect(await reasonsFor('fund.costs.equity=0.01')).toEqual(['fund.costs.equity: unset -> 0.01']);
  expect(await reasonsFor('mixes.safe={ bonds: 1 }')).toEqual(['the strategies that it covers changed']);
  project.write('mix.js', 'export const mix = { bonds: 1 };\n');
  expect(await reasonsFor()).toEqual(['mix.js changed']);
  const { files } = await project.json('diff', before.results, (await project.run()).results, '--no-attribution');
  expect(files).toMatchObject([{ key: 'strategies.1.module', rows_added: 1, rows_removed: 1 }]);
});
