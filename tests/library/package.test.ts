import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { Project, ROOT, shipped } from '../cli/rig.js';

const project = new Project().write('package.json', '{ "type": "module" }');
const EXAMPLES = [...shipped('docs/library.md').matchAll(/```ts\n\/\/ (\S+)\n([^`]|`(?!``))*/g)];

/** Each line must fail to compile, as it would not if a type had decayed to `any`. */
const MISTAKES = `import { defineStrategy, loadStudy, type Row } from 'keelson';
const results = await (await loadStudy('study.yaml')).run();
// @ts-expect-error
results.table('risks');
// @ts-expect-error
results.table('risk', { asset: 'cash' });
// @ts-expect-error
export const error: number = ({} as Row<'risk'>).std_error;
// @ts-expect-error
defineStrategy(({ wealth }) => ({ cash: String(wealth) }));
// @ts-expect-error
await import('keelson/dist/engine/graph.js');
`;

const node = (...args) => spawnSync(process.execPath, args, { cwd: project.folder, encoding: 'utf8' });
let compiler: ReturnType<typeof node>;

beforeAll(() => {
  // A copy is packed, without its scripts: npm would rebuild dist/ under the other tests.
  const { scripts: _, ...manifest } = JSON.parse(shipped('package.json'));
  project.write('source/package.json', JSON.stringify(manifest));
  for (const path of manifest.files) cpSync(join(ROOT, path), project.path(`source/${path}`), { recursive: true });
  const tarball = execSync('npm pack ./source --offline --silent', { cwd: project.folder, encoding: 'utf8' }).trim();
  execFileSync('tar', ['-xzf', tarball], { cwd: project.folder });
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(project.path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`), 'junction');
  }
  renameSync(project.path('package'), project.path('node_modules/keelson'));
  project.program = [project.path(`node_modules/keelson/${manifest.bin.keelson}`)];

  for (const [block, file] of EXAMPLES) project.write(file, block.replace('```ts\n', ''));
  project.write('mistakes.ts', MISTAKES);
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--listFiles'];
  const files = [...EXAMPLES.map(([, file]) => file), 'mistakes.ts'];
  compiler = node(join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, ...files);
});

it("compiles the manual's program with neither the engine's types nor a development package", () => {
  expect(compiler.status, compiler.stdout).toBe(0);
  expect(compiler.stdout).toContain('keelson/dist/index.d.ts');
  expect(compiler.stdout).not.toMatch(/dist\/(engine|stages)\/|@types\//);
});

it("runs the manual's program on a study that the packed command wrote", async () => {
  await project.output('init', 'my-fund', '--study', 'ldi');
  const { status, stdout, stderr } = node('main.js');
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/publish: (\d+) of \1\n$/);
  const chances = Object.fromEntries(
    [...stdout.matchAll(/^(\S+) .* ([\d.]+)%/gm)].map(([, name, share]) => [name, +share]),
  );
  expect(Object.keys(chances).sort()).toEqual(['lock-in', 'optimal', 'steady']);
  // A fund that has locked in a surplus cannot lose it, and until then it is the steady one.
  expect(chances['lock-in']).toBeGreaterThan(0);
  expect(chances['lock-in']).toBeLessThan(chances.steady);
});

it('exports only what the manual lists', () => {
  const values = ['InputError', 'defineStrategy', 'loadStudy', 'openResults'];
  const types = 'LoadOptions Progress Results Row RunOptions Stage StrategyFunction StrategyState Study TableName';
  const { stdout } = node('--input-type=module', '-e', "console.log(Object.keys(await import('keelson')).join())");
  expect(stdout.trim().split(',')).toEqual(values);
  const declared = project.read('node_modules/keelson/dist/index.d.ts').replace(/from '.*'/g, '');
  const names = declared.match(/[\w*]+/g)?.filter((word) => word !== 'export' && word !== 'type');
  expect(names?.sort()).toEqual([...values, ...types.split(' ')].sort());
  for (const name of names ?? []) expect(shipped('docs/library.md')).toMatch(new RegExp(`\`${name}[\`(]`));
});
