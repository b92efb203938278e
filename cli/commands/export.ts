import type { Argv } from 'yargs';
import type { Exported } from '../../stages/commands/export.js';
import { cache, json, results, text, workers } from '../options.js';
import { counted, print, printJson } from '../output/format.js';
import { watched } from '../watched.js';

function exportedText({ workbook, scenarios }: Exported): string[] {
  const lines = workbook ? [`Wrote ${counted(workbook.tables, 'table')} to ${workbook.path}`] : [];
  if (!scenarios) return lines;
  return [
    ...lines,
    `Wrote ${scenarios.train} training and ${scenarios.test} test scenarios of case ${scenarios.case} to ${scenarios.path}`,
    ...(scenarios.sameCode
      ? []
      : [
          'Keelson has changed since this result was published: `keelson verify --recompute` says whether its numbers have.',
        ]),
  ];
}

export const exportResults = (cli: Argv) =>
  cli.command(
    'export <results>',
    'Write a result as an Excel workbook, or its scenarios as Parquet',
    (command) =>
      command
        .positional('results', results)
        .options({
          workbook: text('An .xlsx file for the tables [default, without --scenarios: STUDY-DATE.xlsx]'),
          scenarios: text('A new folder for the scenarios and their outcomes'),
          case: text('The case whose scenarios to write [default: base]'),
          workers,
          cache,
          json,
        })
        .example('keelson export results/us-pension/2022-09 --workbook q3.xlsx --scenarios q3', ''),
    async (args) => {
      const exporter = await import('../../stages/commands/export.js');
      const exported = await watched((watch) => exporter.exportResults(args.results, { ...args, ...watch }));
      if (args.json) printJson(exported);
      else print(exportedText(exported));
    },
  );
