import type { Argv } from 'yargs';
import type { Verdict } from '../../stages/commands/verify.js';
import { cache, json, workers } from '../options.js';
import { counted, print, printJson } from '../output/format.js';
import { watched } from '../watched.js';

const REMEDIES = {
  cache: 'No result is affected: a run makes again whatever it needs of these. --repair removes them.',
  result: 'Do not rely on this result. Run its study again to replace it.',
};

function verdictText({ path, kind, checked, recomputed, faults, repaired }: Verdict): string[] {
  const remedy = repaired ? 'These are now removed, and the cache is sound.' : REMEDIES[kind];
  if (faults.length > 0)
    return [`${path}: ${counted(faults.length, 'fault')}`, ...faults.map((fault) => `  ${fault}`), remedy];
  return [
    `${path}: all ${checked} files match their hashes${recomputed ? ', and recomputing gives the same tables' : ''}.`,
  ];
}

export const verify = (cli: Argv) =>
  cli.command(
    'verify [folder]',
    'Check results or a cache against their hashes',
    (command) =>
      command
        .positional('folder', {
          type: 'string',
          describe: 'A result, a folder of results, or a cache [default: the cache]',
        })
        .options({
          recompute: {
            type: 'boolean',
            describe: 'Also run each result again from its saved inputs, on an empty cache',
          },
          repair: { type: 'boolean', describe: 'Remove what is damaged from a cache; results are never changed' },
          workers,
          cache,
          json,
        })
        .example('keelson verify results/us-pension/2022-09 --recompute', ''),
    async (args) => {
      const verifier = await import('../../stages/commands/verify.js');
      const verdicts = await watched((watch) => verifier.verify(args.folder ?? args.cache, { ...args, ...watch }));
      if (args.json) printJson(verdicts);
      else print(verdicts.flatMap(verdictText));
      if (verdicts.some(({ faults, repaired }) => faults.length > 0 && !repaired)) process.exitCode = 1;
    },
  );
