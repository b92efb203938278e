import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { BACKTEST, Project, type Run, STUDY } from '../cli/rig.js';

const CHROMIUM = [process.env.CHROMIUM, '/usr/bin/chromium', '/usr/bin/chromium-browser'].find(
  (path) => path && existsSync(path),
);
const isSkipped = !CHROMIUM && process.env.CI !== 'true';
if (isSkipped) process.stderr.write('Skipped the browser test: install Chromium, or set CHROMIUM to its path.\n');

const MARKUP = `<b id="x">'&</b>`;
const project = new Project({
  ...STUDY,
  fund: { capital: 62 },
  strategies: [...STUDY.strategies, { name: MARKUP, type: 'buy-and-hold', weights: { bonds: 1 } }],
  backtest: BACKTEST,
  report: { unit: MARKUP, caveats: [MARKUP], strategies: [MARKUP] },
  cases: { [MARKUP]: { 'optimize.confidence': 0.8 } },
});
const reportOf = ({ results }: Run, within = project) => within.read(`${results}/report.html`);

let earlier: Run;
let run: Run;
beforeAll(async () => {
  earlier = await project.run('--set', 'as_of=2006-09', '--set', 'fund.capital=60', '--out', 'results');
  run = await project.run();
}, 60_000);

test('a rerun draws nothing, and a report drawn again elsewhere has the same bytes', async () => {
  const report = reportOf(run);
  expect((await project.run()).ran).toBe(0);
  const twin = project.copy();
  expect(reportOf(await twin.run('--cache', 'empty', '--workers', '2'), twin)).toBe(report);
});

test('only a result with an earlier one beside it says what changed', () => {
  expect(reportOf(earlier)).not.toContain('What changed');
  expect(reportOf(run)).toContain('History: new rows (2006-10, 2006-11, 2006-12).');
  expect(reportOf(run)).toContain('Setting fund.capital: from 60 to 62.');
});

test("the estimator's warnings are one plain sentence on the first screen, and whole under validation", () => {
  const technical = project.rows(run, 'notes', { case: 'base', kind: 'warning', date: null });
  expect(technical.length).toBeGreaterThan(0);
  const [opening, validation] = ['recommendation', 'model-validation'].map((id) =>
    reportOf(run).split(`<section id="${id}">`)[1].split('</section>')[0].replaceAll('&#39;', "'"),
  );
  expect(opening).toContain('The history does not settle every part of the market model.');
  for (const { message } of technical)
    expect([opening, validation].map((text) => text.includes(`${message}`))).toEqual([false, true]);
});

test('a damaged earlier result is passed over, and only the report is made again', async () => {
  const twin = project.copy().write('results/tiny/2006-09/tables/risk.parquet', 'damaged');
  const again = await twin.run();
  expect(again.ran).toBe(1);
  expect(reportOf(again, twin)).not.toContain('What changed');
});

test("status names a change to the report by the study's own key", async () => {
  const edits = ['report.unit=euros', 'fund.capital=63', 'cases.more={optimize.confidence: 0.7}'];
  const status = await project.output(
    'status',
    'study.yaml',
    '--out',
    'elsewhere',
    '--json',
    ...edits.flatMap((edit) => ['--set', edit]),
  );
  const { reasons } = JSON.parse(status).tasks.find(({ label }) => label === 'report.html');
  expect(reasons.sort()).toEqual([
    'cases.more.optimize.confidence: unset -> 0.7',
    'fund.capital: 62 -> 63',
    `report.unit: ${JSON.stringify(MARKUP)} -> "euros"`,
    'the earlier result that it is compared with changed',
  ]);
});

test('a run that stops early has no report', async () => {
  const { results } = await project.run('--until', 'optimize');
  expect(existsSync(project.path(`${results}/report.html`))).toBe(false);
});

test('a policy on a tree is shown by stage, and a study of history alone shows its series', async () => {
  const tree = 'node,parent,time,probability,cash,equity\nroot,,0,1,1,1\nup,root,1,0.5,1,1.3\ndown,root,1,0.5,1,0.9\n';
  const optimize = { method: 'multistage', objective: 'cvar', confidence: 0.5, mean_at_least: 105 };
  const other = new Project(
    { name: 'tree', tree: { file: 'tree.csv' }, fund: { capital: 100 }, optimize },
    { 'tree.csv': tree },
  );
  const onTree = reportOf(await other.run(), other);
  // Equity earns 10% on average, so half of it reaches the mean, and the worse leaf ends at 95.
  for (const text of ['50.0% in equity', '>−95.0</data>', 'Allocation by stage, in the worst scenario'])
    expect(onTree).toContain(text);
  const past = reportOf(await other.study({ name: 'past', history: STUDY.history }).run(), other);
  expect(past).toContain('History: equity');
  expect(past + onTree).not.toMatch(/NaN|undefined|Infinity/);
});

describe.skipIf(isSkipped)('in a browser', () => {
  let browser: Browser;
  let page: Page;
  const [errors, requests]: string[][] = [[], []];

  beforeAll(async () => {
    expect(CHROMIUM, 'CI needs Chromium').toBeDefined();
    browser = await chromium.launch({ executablePath: CHROMIUM });
    page = await browser.newPage();
    page.on('console', (message) => errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(project.path(`${run.results}/report.html`)).href);
  }, 60_000);
  afterAll(() => browser?.close());

  test('it opens with no error, no script and no request but its own', async () => {
    expect({ errors, requests }).toEqual({ errors: [], requests: [page.url()] });
    expect(await page.locator('script').count()).toBe(0);
    expect(await page.content()).not.toMatch(/NaN|undefined|Infinity/);
  });

  test('its charts are there, each with marks and a caption', async () => {
    const charts = await page.locator('figure.chart').evaluateAll((figures) =>
      figures.map((figure) => ({
        title: figure.querySelector('h3')?.textContent,
        isWhole: Boolean(figure.querySelector('svg .role-mark path') && figure.querySelector('figcaption')),
      })),
    );
    expect(charts.filter(({ isWhole }) => !isWhole)).toEqual([]);
    expect(charts.map(({ title }) => title)).toEqual(
      expect.arrayContaining([
        'Funding ratio: optimal',
        'CPPI floors',
        'Risk against return',
        'Distribution of the final surplus',
        'Allocation by confidence: base',
        'Allocation over time',
        'Return: equity',
        'Convergence in the number of scenarios',
      ]),
    );
  });

  test("its headline numbers are the tables'", async () => {
    const risk = (measure: string) =>
      project.value(run, 'risk', { case: 'base', sample: 'test', strategy: 'optimal', measure });
    const published = {
      funding_ratio: project.value(run, 'funding', { case: 'base' }, 'funding_ratio'),
      deficit_probability: risk('deficit_probability'),
      conditional_shortfall: risk('conditional_shortfall'),
      cvar: risk('cvar'),
      gain: project.value(run, 'gain', { case: 'base', sample: 'test' }),
    };
    for (const [id, value] of Object.entries(published)) {
      const figure = page.locator(`#headline-${id} data`);
      expect(Number(await figure.getAttribute('value')), id).toBe(value);
      const text = await figure.innerText();
      const shown = Number.parseFloat(text.replace('−', '-').replaceAll(',', '')) / (text.endsWith('%') ? 100 : 1);
      const lastDigit = 10 ** -(/\.(\d+)/.exec(text)?.[1].length ?? 0) / (text.endsWith('%') ? 100 : 1);
      expect(Math.abs(shown - value), id).toBeLessThanOrEqual(lastDigit / 2);
    }
    for (const { asset, weight } of project.rows(run, 'allocation', { case: 'base', strategy: 'optimal' })) {
      if (Number(weight) > 0.001)
        expect(await page.innerText('.lead')).toContain(`${(100 * Number(weight)).toFixed(1)}% in ${asset}`);
    }
  });

  test("users' text stays text, in the page and in its charts", async () => {
    expect(await page.locator('b, #x').count()).toBe(0);
    expect(await page.innerText('.warnings')).toContain(MARKUP);
    expect(await page.locator('svg text').allTextContents()).toContain(MARKUP);
  });

  test.each([360, 1200])('nothing overflows, collides or is clipped on a screen %i pixels wide', async (width) => {
    await page.setViewportSize({ width, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    const clipped = await page.locator('svg text').evaluateAll((texts) =>
      texts.flatMap((text) => {
        const [own, frame] = [text, text.closest('svg') ?? text].map((element) => element.getBoundingClientRect());
        const beyond = Math.max(
          frame.left - own.left,
          own.right - frame.right,
          frame.top - own.top,
          own.bottom - frame.bottom,
        );
        return beyond > 1 ? text.textContent : [];
      }),
    );
    expect(clipped).toEqual([]);
    const colliding = await page.locator('figure.chart').evaluateAll((figures) =>
      figures.flatMap((figure) => {
        const labels = [...figure.querySelectorAll('svg text, .legend span')];
        const boxes = labels.map((label) => label.getBoundingClientRect());
        const meet = (a: DOMRect, b: DOMRect) =>
          Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
        return labels.flatMap(({ textContent }, i) =>
          boxes.slice(0, i).some((other) => meet(boxes[i], other)) ? `${textContent}` : [],
        );
      }),
    );
    expect(colliding).toEqual([]);
  });
});
