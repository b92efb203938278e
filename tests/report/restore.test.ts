import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { install } from '../../stages/results/install.js';
import { Results } from '../../stages/results/open.js';
import { restore } from '../../stages/results/recovery.js';

const scratch = fs.mkdtempSync(join(tmpdir(), 'keelson-test-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const publish = (out: string, date: string, text: string) =>
  install(out, 'plan', date, new Map([['tables/risk.csv', text]]));

/** Two quarters, the later as a run leaves it that is killed between its two renames. */
function interrupted() {
  const out = fs.mkdtempSync(join(scratch, 'out-'));
  for (const date of ['2022-06', '2022-09']) publish(out, date, 'old');
  const [home, aside] = [join(out, 'plan/2022-09'), join(out, `.replaced-${randomUUID()}~plan~2022-09`)];
  fs.renameSync(home, aside);
  return { out, home, aside, read: () => fs.readFileSync(join(home, 'tables/risk.csv'), 'utf8') };
}

test.each(['.', 'plan', 'plan/2022-09'])('a reader of %s puts back a result that was left set aside', (path) => {
  const { out, read } = interrupted();
  restore(join(out, path));
  expect(read()).toBe('old');
});

test("a study's folder does not pass off its earlier quarter as its only one", () => {
  expect(() => new Results(join(interrupted().out, 'plan'))).toThrow(/several results/);
});

test('a reader of another quarter moves nothing', () => {
  const { out, aside } = interrupted();
  restore(join(out, 'plan/2022-06'));
  expect(fs.existsSync(aside)).toBe(true);
});

test('a result that did arrive is not replaced by the one set aside', () => {
  const { home, read } = interrupted();
  fs.mkdirSync(join(home, 'tables'), { recursive: true });
  fs.writeFileSync(join(home, 'tables/risk.csv'), 'new');
  restore(home);
  expect(read()).toBe('new');
});

test('a result that cannot be put back is named, with the remedy', () => {
  const { out, aside } = interrupted();
  fs.rmSync(join(out, 'plan'), { recursive: true });
  fs.writeFileSync(join(out, 'plan'), '');
  expect(() => restore(out)).toThrow(`Rename ${aside}`);
});
