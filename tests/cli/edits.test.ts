import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BACKTEST, FILES, history, Project, STUDY, withCell } from './rig.js';

const START = { ...STUDY, backtest: { ...BACKTEST, from: '2006-09' } };

type Edit = (project: Project, settings: string[]) => unknown;

const set =
  (setting: string): Edit =>
  (_, settings) =>
    settings.push('--set', setting);

const revise =
  (file: string, row: string, column: string): Edit =>
  (project) =>
    project.write(
      file,
      withCell(project.read(file), row, column, (cell) => Number(cell) * 1.01),
    );

const EDITS: Record<string, Edit> = {
  'a new quarter': (project) => project.write('history.csv', history('1995-01', '2007-03')),
  'an early revision': revise('history.csv', '1999-05', 'equity_tr'),
  'a late revision': revise('history.csv', '2006-11', 'cmt_5y'),
  'an unused revision': revise('history.csv', '2006-11', 'oil_wti'),
  'a new life table': revise('life.csv', '72', 'qx_male'),
  'a new member': (project) => project.write('members.csv', `${FILES['members.csv']}50,male,1,2\n`),
  ...Object.fromEntries(
    [
      'optimize.confidence=0.8',
      'fund.capital=85',
      'fund.costs={ equity: 0.005 }',
      'scenarios.seed=2',
      'scenarios.test=270',
      'scenarios.train=130',
      'scenarios.years=4',
      'scenarios.step=quarter',
      'market.views.equity=0.05',
      'assets.bonds.duration=7',
      'liabilities.valuation.spread=0.01',
      'liabilities.indexation.in_payment={ none: 0.5, prices: 0.5 }',
      'mixes.safe={ bonds: 1 }',
      'strategies.2={ type: target-date, risky_share: 0.6 }',
      'backtest.capital=70',
      'cases.crash={ stress: { indices: { equity: -0.3 } } }',
      'name=renamed',
    ].map((setting) => [setting, set(setting)]),
  ),
};

test('after any sequence of edits, the incremental result equals a cold one', async () => {
  const warm = new Project(START);
  await warm.run();
  const edit = fc.noBias(fc.constantFrom(...Object.keys(EDITS)));
  const reruns = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 2, maxLength: 3 });
  const property = fc.asyncProperty(reruns, async (sequence) => {
    const [project, settings] = [warm.copy(), [] as string[]];
    let incremental = {};
    for (const edits of sequence) {
      for (const name of edits) EDITS[name](project, settings);
      incremental = project.files((await project.run(...settings)).results);
    }
    const cold = await project.run(...settings, '--cache', 'empty', '--out', 'cold');
    expect(incremental).toEqual(project.files(cold.results));
  });
  await fc.assert(property, { seed: 1, numRuns: 3, endOnFailure: true });
});
