import type { Argv } from 'yargs';
import { cache, json, text } from '../options.js';
import { counted, print, printJson, size } from '../output/format.js';

export const gc = (cli: Argv) =>
  cli.command(
    'gc',
    'Trim the cache; published results are never touched',
    (command) =>
      command
        .options({
          'older-than': text('Remove what no run has used for this long, such as 90d'),
          'max-size': text('Remove the least recently used until the rest fits, such as 10GB'),
          'dry-run': { type: 'boolean', describe: 'Only say what would go' },
          cache,
          json,
        })
        .example('keelson gc --older-than 180d --max-size 20GB --dry-run', ''),
    async (args) => {
      const { trimCache } = await import('../../stages/commands/gc.js');
      const { removed, kept } = await trimCache(args);
      if (args.json) return printJson({ removed, kept, dry_run: args.dryRun ?? false });
      const told = ({ files, bytes }: typeof kept) => `${counted(files, 'file')} (${size(bytes)})`;
      print([
        args.dryRun
          ? `Would remove ${told(removed)} and keep ${told(kept)}.`
          : `Removed ${told(removed)} and kept ${told(kept)}.`,
      ]);
      if (args.olderThan === undefined && args.maxSize === undefined) {
        print(['Without --older-than or --max-size, only what no task can use is removed.']);
      }
    },
  );
