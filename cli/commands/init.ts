import { join } from 'node:path';
import type { Argv } from 'yargs';
import type { Started } from '../../stages/commands/init.js';
import { DEFAULT_STUDY, shippedStudies } from '../../stages/shipped.js';
import { choice, json } from '../options.js';
import { print, printJson } from '../output/format.js';

/** Double quotes are the ones that every shell knows. */
const quoted = (path: string) => (/^[\p{L}\p{N}_.:/\\-]+$/u.test(path) ? path : `"${path}"`);

function nextSteps(folder: string, { study }: Started): string[] {
  // npx only finds this Keelson from within the project that installed it.
  if (process.env.npm_command === 'exec') return [`npx keelson run ${quoted(study)}`];
  return [...(folder === '.' ? [] : [`cd ${quoted(folder)}`]), 'keelson run study.yaml'];
}

const startedText = (folder: string, started: Started): string[] => [
  `Wrote to ${folder}:`,
  ...started.files.map((file) => `  ${file}`),
  '',
  'Run it as it is, and then make it your own:',
  ...nextSteps(folder, started).map((step) => `  ${step}`),
  '',
  `The manual begins at ${join(started.manual, 'tutorial.md')}`,
];

export const init = (cli: Argv) =>
  cli.command(
    'init <folder>',
    'Start a study of your own from a shipped one',
    (command) =>
      command
        .positional('folder', { type: 'string', demandOption: true, describe: 'Where to write it, with its data' })
        .options({
          study: choice('--study', shippedStudies(), `The study to copy [default: ${DEFAULT_STUDY}]`),
          json,
        })
        .example('keelson init my-fund', '')
        .example('keelson init my-fund --study us-ldi', ''),
    async (args) => {
      const { initStudy } = await import('../../stages/commands/init.js');
      const started = initStudy(args.folder, args.study ?? DEFAULT_STUDY);
      if (args.json) printJson(started);
      else print(startedText(args.folder, started));
    },
  );
