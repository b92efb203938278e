import type { ChildProcess } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { afterAll, expect } from 'vitest';
import { stringify } from 'yaml';
import { dismissResidents, type Ended, inNewProcess, inResident } from './processes.js';

export type { Ended };

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const shipped = (path: string): string => fs.readFileSync(join(ROOT, path), 'utf8');

/** The shipped history's header, and its rows from one month to another. */
export function history(from = '1995-01', to = '2006-12'): string {
  const [header, ...rows] = shipped('data/us-monthly.csv').trimEnd().split('\n');
  return `${[header, ...rows.filter((row) => row.slice(0, 7) >= from && row.slice(0, 7) <= to)].join('\n')}\n`;
}

/** A study that reaches every stage in about a second. Spread it to change a section, or add `backtest: BACKTEST`. */
export const STUDY = {
  name: 'tiny',
  history: {
    file: 'history.csv',
    series: {
      short_rate: { column: 'tbill_3m', unit: 'percent' },
      bond_yield: { column: 'cmt_5y', unit: 'percent' },
      equity: { column: 'equity_tr' },
      prices: { column: 'cpi' },
    },
  },
  market: {
    model: 'veqc-garch',
    short_rate: 'short_rate',
    bond_yield: 'bond_yield',
    indices: ['equity', 'prices'],
    rate_shift: 0.02,
    views: { short_rate: 0.035, bond_yield: 0.045, equity: 0.07, prices: 0.02 },
  },
  assets: {
    cash: { type: 'money-market', rate: 'short_rate' },
    bonds: { type: 'bond-fund', yield: 'bond_yield', duration: 5 },
    equity: { type: 'index', index: 'equity' },
  },
  liabilities: {
    members: 'members.csv',
    mortality: 'life.csv',
    indexation: { accrued: { prices: 1 }, in_payment: { prices: 1 } },
    valuation: { rate: 'bond_yield' },
  },
  fund: { capital: 100 },
  scenarios: { train: 200, test: 200, years: 5, chunk_size: 200 },
  mixes: { safe: { cash: 0.2, bonds: 0.8 }, risky: { equity: 1 } },
  strategies: [
    { type: 'fixed-mix', risky_share: [0, 0.5, 1] },
    { type: 'cppi', multiplier: 2, floor_rate: 0.05 },
  ],
  optimize: { method: 'fund-of-funds', confidence: 0.9 },
  // Drawing the charts would double the time of a run.
  report: { html: false },
};

/** Three dates. */
export const BACKTEST = { from: '2006-06', every: 'quarter', capital: 90, compare: ['fixed-mix-50'] };

/** The files that STUDY names. The members are illustrative. */
export const FILES = {
  'history.csv': history(),
  'members.csv': 'age,sex,count,pension\n60,female,2,1\n70,male,3,1\n80,female,2,1\n',
  'life.csv': shipped('data/us-life-table.csv'),
};

/** What `run --json` prints, with the tasks that ran in all stages and the progress lines. */
export interface Run {
  results: string;
  stages: Record<string, { ran: number; cached: number; seconds: number }>;
  ran: number;
  stderr: string;
}

export type Row = Record<string, string | number | null>;

const scratch = fs.mkdtempSync(join(tmpdir(), 'keelson-test-'));
afterAll(async () => {
  await dismissResidents();
  fs.rmSync(scratch, { recursive: true, force: true });
});

const MAIN = join(ROOT, 'dist/cli/main.js');

/** A temporary folder with a study.yaml, in which the built command line runs. It goes when the test file ends. */
export class Project {
  readonly folder = fs.realpathSync(fs.mkdtempSync(join(scratch, 'project-')));
  /** What Node is given before the command's own arguments. */
  program = [MAIN];
  env: Record<string, string> = {};

  /** `files` add to FILES, or replace them. */
  constructor(study: object | string = STUDY, files: Record<string, string | Uint8Array> = {}) {
    for (const [path, content] of Object.entries({ ...FILES, ...files })) this.write(path, content);
    this.study(study);
  }

  path(path: string): string {
    return resolve(this.folder, path);
  }

  read(path: string): string {
    return fs.readFileSync(this.path(path), 'utf8');
  }

  write(path: string, content: string | Uint8Array): this {
    fs.mkdirSync(dirname(this.path(path)), { recursive: true });
    fs.writeFileSync(this.path(path), content);
    return this;
  }

  study(study: object | string): this {
    return this.write('study.yaml', typeof study === 'string' ? study : stringify(study));
  }

  /** The same files, cache and results in another folder. */
  copy(): Project {
    const twin = new Project();
    fs.cpSync(this.folder, twin.folder, { recursive: true, preserveTimestamps: true });
    return twin;
  }

  /** Every file under a folder, by its path there, with its bytes as a string. */
  files(path: string): Record<string, string> {
    const root = this.path(path);
    const entries = fs.existsSync(root) ? fs.readdirSync(root, { recursive: true, withFileTypes: true }) : [];
    const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
    return Object.fromEntries(paths.sort().map((file) => [relative(root, file), fs.readFileSync(file, 'latin1')]));
  }

  start(...args: string[]): { child: ChildProcess; ended: Promise<Ended> } {
    return inNewProcess(this.folder, [...this.program, ...args], this.env);
  }

  /** A command gets a process of its own only where `program` or `env` has been set. */
  keelson(...args: string[]): Promise<Ended> {
    const isPlain = this.program.join() === MAIN && Object.keys(this.env).length === 0;
    return isPlain ? inResident(this.folder, args) : this.start(...args).ended;
  }

  /** The standard output of a command that must succeed. */
  async output(...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.keelson(...args);
    expect(code, stderr).toBe(0);
    return stdout;
  }

  async json(...args: string[]) {
    return JSON.parse(await this.output(...args, '--json'));
  }

  /** Runs study.yaml, which must succeed. One worker starts soonest; a later `--workers` overrides it. */
  async run(...args: string[]): Promise<Run> {
    const { code, stdout, stderr } = await this.keelson('run', 'study.yaml', '--json', '--workers', '1', ...args);
    expect(code, stderr).toBe(0);
    const report: Run = JSON.parse(stdout);
    return { ...report, stderr, ran: Object.values(report.stages).reduce((sum, { ran }) => sum + ran, 0) };
  }

  /** The message of a command that must be refused as the user's mistake: with exit code 2, and no stack trace. */
  async refusal(...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.keelson(...args);
    expect({ code, stdout }, stderr).toEqual({ code: 2, stdout: '' });
    expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
    return stderr.slice(stderr.indexOf('error: ')).trimEnd();
  }

  /** A run's published tables, byte for byte. */
  tables({ results }: { results: string }): Record<string, string> {
    return this.files(join(results, 'tables'));
  }

  /** The rows of a published table that match `where`, read from its CSV. */
  rows({ results }: { results: string }, table: string, where: Row = {}): Row[] {
    const cast = (cell: string) => (cell === '' ? null : Number.isNaN(Number(cell)) ? cell : Number(cell));
    const rows: Row[] = parse(this.read(join(results, 'tables', `${table}.csv`)), { columns: true, cast });
    return rows.filter((row) => Object.entries(where).every(([column, wanted]) => row[column] === wanted));
  }

  /** A number from the one row that matches. */
  value(run: { results: string }, table: string, where: Row, column = 'value'): number {
    const rows = this.rows(run, table, where);
    expect(rows, `${table} where ${JSON.stringify(where)}`).toHaveLength(1);
    return rows[0][column] as number;
  }
}

/** A CSV's text with one cell replaced, in the row whose first cell is `key`. */
export function withCell(csv: string, key: string, column: string, change: (cell: string) => string | number): string {
  const rows = csv.split('\n').map((line) => line.split(','));
  const [row, position] = [rows.findIndex(([first]) => first === key), rows[0].indexOf(column)];
  rows[row][position] = `${change(rows[row][position])}`;
  return rows.map((cells) => cells.join(',')).join('\n');
}
