import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Project, STUDY } from './rig.js';

const WIDTH = 70;

/** What a terminal shows after this output. It knows only the controls that the bars should use. */
function screenAfter(output: string): string[] {
  const rows: string[] = [];
  let [row, column] = [0, 0];
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the terminal's controls.
  for (const [token, count, control] of output.matchAll(/\x1b\[([?\d]*)(\w)|./gsu)) {
    if (token === '\r') column = 0;
    else if (token === '\n') row++;
    else if (control === 'A') row -= Number(count);
    else if (control === 'G') column = Number(count) - 1;
    else if (control === 'K') rows[row] = count === '2' ? '' : (rows[row] ?? '').slice(0, column);
    else if (control === 'J') rows.splice(row, rows.length, (rows[row] ?? '').slice(0, column));
    else if (control) throw new Error(`The terminal was sent ${JSON.stringify(token)}.`);
    else {
      if (column === WIDTH) [row, column] = [row + 1, 0];
      rows[row] = (rows[row] ?? '').padEnd(column).slice(0, column) + token + (rows[row] ?? '').slice(++column);
    }
  }
  return Array.from(rows, (text) => text ?? '');
}

const NOTICES = ['short', 'long '.repeat(20).trim()];

const CHATTY = `${NOTICES.map((notice) => `console.log('${notice}');`).join('\n')}
export default () => ({ cash: 1 });`;

const hasScript = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');

test.skipIf(!hasScript)('a terminal gets a bar for each stage and an ETA, with any notice whole above them', () => {
  const project = new Project(
    { ...STUDY, strategies: [...STUDY.strategies, { type: 'module', module: 'chatty.js' }] },
    { 'chatty.js': CHATTY },
  );
  const command = `stty cols ${WIDTH}; "${process.execPath}" "${project.program[0]}" run --workers 1`;
  const { stdout, status } = spawnSync('script', ['-qec', command, '/dev/null'], {
    cwd: project.folder,
    env: { ...process.env, TERM: 'xterm' },
    encoding: 'utf8',
  });
  expect(status, stdout).toBe(0);
  expect(stdout).toMatch(/elapsed, ETA \d/);
  const stages = ['ingest', 'estimate', 'simulate', 'evaluate', 'optimize', 'backtest', 'report', 'publish'];
  expect(screenAfter(stdout).slice(0, 13)).toEqual([
    NOTICES[0],
    NOTICES[1].slice(0, WIDTH),
    NOTICES[1].slice(WIDTH),
    ...stages.map((stage) => expect.stringMatching(`^${stage} +█{30} (\\d+)/\\1 \\(\\d+ ran, \\d+ cached\\)$`)),
    expect.stringMatching(/^[\d.]+ s elapsed$/),
    'tiny, as of 2006-12-31',
  ]);
});
