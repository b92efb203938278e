// npm run freeze. Keeps what a user of this version would have stored, for tests/releases to open in every later one.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { publicSurface } from '../tests/releases/surface.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (path) => readFileSync(join(root, path), 'utf8');

const { version } = JSON.parse(read('package.json'));
const folder = join(root, 'tests/releases', version);
if (existsSync(folder)) throw new Error(`${version} is already frozen. Raise the version in package.json first.`);
mkdirSync(folder);
const write = (name, text) => writeFileSync(join(folder, name), text);

/** The shipped history of the study's four series, from 1995. */
function historyTo(last) {
  const [header, ...rows] = read('data/us-monthly.csv')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const columns = ['date', 'tbill_3m', 'cmt_5y', 'equity_tr', 'cpi'].map((name) => header.indexOf(name));
  const kept = rows.filter(([date]) => date >= '1995-01' && date <= last);
  return [header, ...kept].map((row) => `${columns.map((column) => row[column])}\n`).join('');
}

write('study.yaml', read('tests/releases/study.yaml'));
write('life.csv', read('data/us-life-table.csv'));
write('members.csv', 'age,sex,count,pension\n60,female,2,1\n70,male,3,1\n80,female,2,1\n');
write('history.csv', historyTo('2006-09'));
execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), 'run', '--cache', 'cache'], {
  cwd: folder,
  stdio: 'inherit',
});
// One more quarter has come in since that run.
write('history.csv', historyTo('2006-12'));
write('surface.txt', `${(await publicSurface()).join('\n')}\n`);
