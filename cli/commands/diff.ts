import type { Argv } from 'yargs';
import { cache, json, text, workers } from '../options.js';
import { diffText } from '../output/diff.js';
import { print, printJson } from '../output/format.js';
import { watched } from '../watched.js';

export const diff = (cli: Argv) =>
  cli.command(
    'diff <before> <after>',
    'Say what changed between two results, and why',
    (command) =>
      command
        .positional('before', { type: 'string', demandOption: true, describe: 'The earlier result' })
        .positional('after', { type: 'string', demandOption: true, describe: 'The later result' })
        .options({
          case: text('The case to compare [default: base]'),
          attribution: {
            type: 'boolean',
            default: true,
            describe: 'Run the studies in between; --no-attribution skips that',
          },
          workers,
          cache,
          json,
        })
        .example('keelson diff results/us-pension/2022-06 results/us-pension/2022-09', ''),
    async (args) => {
      const { diffResults } = await import('../../stages/commands/diff.js');
      const found = await watched((watch) => diffResults(args.before, args.after, { ...args, ...watch }));
      if (args.json) printJson(found);
      else print(diffText(found));
    },
  );
