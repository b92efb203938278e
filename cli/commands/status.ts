import type { Argv } from 'yargs';
import { runOptions, study, studyFile } from '../options.js';
import { print, printJson } from '../output/format.js';
import { statusMermaid, statusText } from '../output/status.js';

export const status = (cli: Argv) =>
  cli.command(
    'status [study]',
    'Say what a run would compute, and why',
    (command) =>
      command
        .positional('study', study)
        .options({
          ...runOptions,
          mermaid: { type: 'boolean', conflicts: 'json', describe: 'Print the task graph as Mermaid' },
        })
        .example('keelson status study.yaml --set fund.capital=240', ''),
    async (args) => {
      const { statusOf } = await import('../../stages/commands/status.js');
      const found = await statusOf(studyFile(args.study), { ...args, cases: args.case });
      if (args.json) printJson({ stages: found.stages, tasks: found.tasks, disk: found.disk });
      else print(args.mermaid ? statusMermaid(found) : statusText(found));
    },
  );
