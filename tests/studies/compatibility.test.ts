import { beforeAll, describe, expect, it } from 'vitest';
import { InputError, loadStudy } from '../../dist/index.js';
import { marketBlock } from '../../finance/markets/index.js';
import { withRows } from '../../numerics/rows.js';
import { fewestShocks } from '../../schemas/factors.js';
import { study as schema } from '../../schemas/study.js';
import { Project, shipped } from '../cli/rig.js';
import { INPUTS, OPTIMISERS, SOURCES, STRATEGIES, studyOf } from './combinations.js';

const PAGE = shipped('docs/compatibility.md');
const [[, ...COLUMNS], , ...LINES] = PAGE.split('\n\n')[2]
  .split('\n')
  .map((line) =>
    line
      .replaceAll('`', '')
      .split(/ *\| */)
      .slice(1, -1),
  );
const ROWS = LINES.filter(([title]) => !title.startsWith('**'));
const REFUSALS = [...PAGE.matchAll(/^\d+\. "(.+?)"/gm)].map(([, message]) => message);

const project = new Project({}, INPUTS);

async function run(study, onProgress?) {
  const loaded = await loadStudy(project.study(study).path('study.yaml'));
  return loaded.run({ cache: project.path('cache'), out: project.path('results'), workers: 1, onProgress });
}

/** The message, having seen that nothing was simulated first. */
async function refusalOf(study) {
  const stages = new Set();
  const error = await run(study, ({ stage }) => stages.add(stage)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect([...stages].filter((stage) => stage !== 'ingest')).toEqual([]);
  return error.message;
}

it('has a column for every market model, and a row for every strategy family and optimiser', () => {
  const choices = (union, key) => [...union._zod.propValues[key]];
  const { market, strategies, optimize } = schema.shape;
  expect(COLUMNS).toEqual([...choices(market.unwrap(), 'model'), 'scenarios.file', 'tree.file']);
  expect(ROWS.map(([title]) => title)).toEqual([...Object.keys(STRATEGIES), ...OPTIMISERS, 'backtest']);
  expect(Object.keys(STRATEGIES)).toEqual(expect.arrayContaining(choices(strategies.unwrap().element, 'type')));
  expect(OPTIMISERS).toEqual(choices(optimize.unwrap(), 'method'));
});

describe.each(COLUMNS)('%s', (source) => {
  const cells = Object.fromEntries(ROWS.map(([title, ...row]) => [title, row[COLUMNS.indexOf(source)]]));
  const works = (title) => cells[title] === 'yes';
  const [strategies, optimisers] = [Object.keys(STRATEGIES).filter(works), OPTIMISERS.filter(works)];
  const study = studyOf(source, strategies, optimisers, works('backtest'));
  const cases = optimisers.map((method, i) => [method, i === 0 ? 'base' : method]);
  let results: Awaited<ReturnType<typeof run>>;
  beforeAll(async () => {
    results = await run(study);
  });

  const riskOf = async (name, sample, measure) =>
    Object.fromEntries(
      (await results.table('risk', { case: name, sample, measure })).map((row) => [row.strategy, row.value]),
    );

  it('publishes only finite numbers, and allocations that sum to 1', async () => {
    for (const table of results.tables) {
      const numbers = (await results.table(table)).flatMap(Object.values).filter((cell) => typeof cell === 'number');
      expect(numbers.every(Number.isFinite), table).toBe(true);
    }
    for (const [, name] of cases) {
      for (const strategy of [...strategies, 'optimal']) {
        const rows = await results.table('allocation', { case: name, strategy });
        expect(
          rows.reduce((sum, { weight }) => sum + weight, 0),
          `${name} ${strategy}`,
        ).toBeCloseTo(1, 6);
      }
    }
  });

  it.each(cases)('gives every strategy a plausible surplus under %s, which beats a fixed mix', async (method, name) => {
    const medians = await riskOf(name, study.scenarios ? 'train' : 'tree', 'median');
    for (const strategy of strategies) {
      // The fund starts with a surplus of 20 to 35, and grows for at most three years.
      expect(medians[strategy], strategy).toBeGreaterThan(20);
      expect(medians[strategy], strategy).toBeLessThan(80);
    }
    for (const twin of ['static-twin', 'two-fund', 'module'].filter(works))
      expect(medians[twin], twin).toBeCloseTo(medians['fixed-mix'], 6);
    const objective = await riskOf(name, method === 'multistage' ? 'tree' : 'train', 'objective');
    for (const rival of method === 'fund-of-funds' ? strategies : ['fixed-mix'])
      expect(objective.optimal, rival).toBeLessThanOrEqual(objective[rival] + 1e-6);
  });

  it.runIf(works('backtest')).each(cases)('backtests every strategy beside %s', async (_, name) => {
    const rows = await results.table('backtest', { case: name, date: '2006-12-31' });
    expect(rows.map(({ strategy }) => strategy).sort()).toEqual([...strategies, 'first-allocation', 'optimal'].sort());
    for (const { strategy, wealth, status } of rows) {
      // In that quarter bonds earned about 1% and equity 8%, and the fund paid 2.5.
      expect(wealth, strategy).toBeGreaterThan(97);
      expect(wealth, strategy).toBeLessThan(106);
      expect(status).not.toBe('kept');
    }
  });

  it.each(Object.keys(cells).filter((title) => !works(title)))('refuses %s with what it lacks', async (title) => {
    const refused = studyOf(
      source,
      [title in STRATEGIES ? title : 'fixed-mix'],
      [OPTIMISERS.includes(title) ? title : optimisers[0]],
      title === 'backtest',
    );
    const [, note] = /^no \((\d+)\)$/.exec(cells[title]) ?? [];
    expect((await refusalOf(refused)).split('\n')[0]).toContain(REFUSALS[Number(note) - 1]);
  });

  it.runIf(SOURCES[source].market)(
    'refuses a tree with no more children than the fitted market has shocks',
    async () => {
      const { market } = schema.parse(study);
      const parameters = await results.table('parameters', { case: 'base' });
      const shocks = withRows(() => marketBlock({ structure: market, parameters }).shocks);
      expect(fewestShocks(market)).toBe(shocks);
      const tree = { times: [1, 3], branching: [20, shocks] };
      expect(await refusalOf({ ...studyOf(source, [], ['multistage'], false), tree })).toContain(
        `at least ${shocks + 1}`,
      );
    },
  );
});
