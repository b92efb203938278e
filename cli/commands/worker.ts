import type { Argv } from 'yargs';
import { cache, queue, seconds, workers } from '../options.js';

export const worker = (cli: Argv) =>
  cli.command(
    'worker',
    'Compute the tasks of runs that use --queue',
    (command) =>
      command
        .options({
          queue: {
            ...queue,
            demandOption: true,
            describe: 'The Redis server: redis://host:port, or rediss:// for TLS',
          },
          cache: { ...cache, demandOption: true, describe: "The runs' cache: a shared folder, or s3://bucket/prefix" },
          workers,
          'allow-modules': {
            type: 'boolean',
            describe: "Run studies' own JavaScript strategies, with this user's rights",
          },
          lock: seconds('--lock', "Seconds of this worker's silence before its tasks go to another [default: 30]"),
          wait: seconds('--wait', 'Seconds to wait for the bucket when it is away [default: 30]'),
        })
        .example('keelson worker --queue redis://queue.internal --cache s3://alm/cache', ''),
    async (args) => {
      const stop = new AbortController();
      // A second signal finds no listener, and ends the process at once.
      const drain = () => {
        process.off('SIGINT', drain).off('SIGTERM', drain);
        stop.abort();
      };
      const { serve } = await import('../../stages/commands/worker.js');
      process.on('SIGINT', drain).on('SIGTERM', drain);
      await serve({ ...args, stop: stop.signal });
    },
  );
