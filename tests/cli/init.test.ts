import { existsSync, renameSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, it } from 'vitest';
import { initStudy } from '../../dist/stages/commands/init.js';
import { shippedStudies } from '../../dist/stages/shipped.js';
import { loadStudy } from '../../stages/study/load.js';
import { Project, shipped } from './rig.js';

const project = new Project();

it.each(shippedStudies())('copies %s with its comments, inputs and credits, to a folder that can be moved', (name) => {
  const { files } = initStudy(project.path(name), name);
  const moved = project.path(`${name} déplacé`);
  renameSync(project.path(name), moved);
  const inputs = [...loadStudy(join(moved, 'study.yaml')).files.keys()];
  expect(inputs.filter((path) => !path.startsWith(moved + sep))).toEqual([]);

  const [first, ...lines] = project.read(join(moved, 'study.yaml')).split('\n');
  expect(project.read(join(moved, first.replace('# yaml-language-server: $schema=', '')))).toBe(
    shipped('dist/study.schema.json'),
  );
  expect(lines.join('\n').match(/#.*/g)).toEqual(shipped(`pipelines/${name}.yaml`).match(/#.*/g));

  const credits = project.read(join(moved, 'data/README.md'));
  const credited = [...credits.matchAll(/^\| `(.+?\.csv)`/gm)].map(([, file]) => `data/${file}`);
  expect(credited.sort()).toEqual(files.filter((file) => file.endsWith('.csv')).sort());
  expect(credits).not.toContain('](../');
});

it('writes the US study by default, and says what to type next', async () => {
  const typed = Object.assign(new Project(), { env: { npm_command: '' } });
  expect(await typed.output('init', 'caisse de prévoyance')).toContain(
    'cd "caisse de prévoyance"\n  keelson run study.yaml',
  );
  expect(typed.read('caisse de prévoyance/study.yaml')).toContain('name: us-pension');
});

it('writes nothing where one of its files exists, or a file stands in the way', () => {
  project.write('own/data/members.csv', 'mine').write('blocked/data', '');
  expect(() => initStudy(project.path('own'), 'us-pension')).toThrow(/members\.csv exists, and init never overwrites/);
  expect(Object.values(project.files('own'))).toEqual(['mine']);
  expect(() => initStudy(project.path('blocked'), 'ldi')).toThrow(/data is a file/);
  expect(existsSync(project.path('blocked/study.yaml'))).toBe(false);
});

it('names the nearest shipped study to a misspelt one', async () => {
  expect(await project.refusal('init', 'new', '--study', 'us-lid')).toContain('Did you mean "us-ldi"?');
});

it("gives an example in every command's help", async () => {
  const commands = [...(await project.output('--help')).matchAll(/^ {2}keelson (\w+)/gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(['init', 'run', 'gc']));
  for (const command of commands) {
    const help = await project.output('help', command);
    expect(help).toMatch(new RegExp(`Examples:\\n +keelson ${command}\\s`));
    expect(await project.output(command, '-h')).toBe(help);
    expect(shipped('docs/commands.md')).toContain(`\`keelson ${command}`);
  }
});
