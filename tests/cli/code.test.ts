import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { hashCode } from '../../scripts/hash-code.js';
import { Project, ROOT, shipped } from './rig.js';

const warm = new Project();
beforeAll(async () => {
  await warm.run();
});

/** The project, run by a copy of Keelson in which one module has been edited. */
function withEdited(module: string, edit: (source: string) => string): Project {
  const project = warm.copy().write('keelson/package.json', shipped('package.json'));
  cpSync(join(ROOT, 'dist'), project.path('keelson/dist'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), project.path('keelson/node_modules'), 'junction');
  project.write(`keelson/dist/${module}`, edit(shipped(`dist/${module}`)));
  hashCode(project.path('keelson'));
  project.program = [project.path('keelson/dist/cli/main.js')];
  return project;
}

const harmlessly = (source: string) => `${source}\nexport const edited = true;\n`;

test('editing a helper of the model reruns the simulation, and nothing after it if the paths are the same', async () => {
  const project = withEdited('finance/markets/veqc-garch/dynamics.js', harmlessly);
  const status = await project.output('status', 'study.yaml');
  expect(status).toContain('the code changed: finance/markets/veqc-garch/dynamics.ts');
  const { stages } = await project.run();
  expect(stages.simulate.ran).toBeGreaterThan(0);
  expect([stages.ingest.ran, stages.optimize.ran, stages.publish.ran]).toEqual([0, 0, 0]);
});

test('editing the report reruns no simulation', async () => {
  const { stages, ran } = await withEdited('stages/report/fan.js', harmlessly).run();
  expect(ran).toBeGreaterThan(0);
  expect(stages.report.ran).toBe(ran);
});

test('code that gives other numbers is caught by verify --recompute, and the steps of diff still add up', async () => {
  const project = withEdited('finance/assets/bond-fund.js', (source) => source.replace('settings.duration', '2'));
  const { code, stdout } = await project.keelson('verify', 'results', '--recompute', '--workers', '1');
  expect(code).toBe(1);
  expect(stdout).toContain('table risk comes out differently');
  expect(stdout).not.toContain('table parameters');

  await project.run('--out', 'later');
  const { steps, total } = (await project.json('diff', 'results', 'later', '--workers', '1')).attribution;
  expect(total.cvar).not.toBe(0);
  expect(steps.filter(({ cvar }) => cvar !== 0)).toMatchObject([
    { step: 'recomputing the earlier result', cvar: total.cvar },
  ]);
});

test('a fit that runs out of iterations stops the run, and is not passed off as an estimate', async () => {
  const project = withEdited('numerics/minimize/bfgs.js', (code) =>
    code.replace(/maxIterations = \d+/, 'maxIterations = 2'),
  );
  const message = await project.refusal('run', 'study.yaml', '--workers', '1');
  expect(message).toMatch(/did not converge\. .*market\.exclude.*\n.*estimate stage/);
  expect(project.files('results')).toEqual(warm.files('results'));
});

test('the linter refuses every import that points the wrong way', () => {
  const allowed = {
    cli: ['stages'],
    stages: ['engine', 'finance', 'formats', 'schemas'],
    finance: ['numerics', 'schemas'],
    engine: ['formats'],
    formats: [],
    numerics: [],
    schemas: [],
  };
  const project = new Project().write('biome.json', shipped('biome.json')).write('.gitignore', '');
  execFileSync('git', ['init', '--quiet'], { cwd: project.folder });
  const wrong: string[] = [];
  for (const [from, targets] of Object.entries<string[]>(allowed)) {
    for (const to of Object.keys(allowed).filter((layer) => layer !== from)) {
      project.write(`${from}/${to}.ts`, `import { x } from '../${to}/x.js';\n\nexport const y = x;\n`);
      project.write(`${from}/deep/${to}.ts`, `export const y = () => import('../../${to}/deep/x.js');\n`);
      if (!targets.includes(to)) wrong.push(`${from}/${to}.ts`, `${from}/deep/${to}.ts`);
    }
  }
  const biome = [join(ROOT, 'node_modules/@biomejs/biome/bin/biome'), 'lint', '--reporter=github'];
  const { stdout } = spawnSync(process.execPath, biome, { cwd: project.folder, encoding: 'utf8' });
  const refused = [...stdout.matchAll(/noRestrictedImports,file=(?:[^,]*project-\w+\/)?([^,]+)/g)];
  expect(refused.map(([, file]) => file).sort()).toEqual(wrong.sort());
});
