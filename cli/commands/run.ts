import { resolve } from 'node:path';
import type { Argv } from 'yargs';
import { runOptions, study, studyFile } from '../options.js';
import { print, printJson } from '../output/format.js';
import { summaryOf } from '../output/summary.js';
import { watched } from '../watched.js';

export const run = (cli: Argv) =>
  cli.command(
    'run [study]',
    'Compute what has changed, and publish the results',
    (command) =>
      command
        .positional('study', study)
        .options(runOptions)
        .example('keelson run', '')
        .example('keelson run study.yaml --case base --set optimize.confidence=95%', ''),
    async (args) => {
      const file = studyFile(args.study);
      const { runStudy } = await import('../../stages/commands/run.js');
      const report = await watched((watch) => runStudy(file, { ...args, cases: args.case, ...watch }));
      if (args.json) printJson({ results: resolve(report.results), stages: report.stages });
      else print(summaryOf(report));
    },
  );
