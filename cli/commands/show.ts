import type { Argv } from 'yargs';
import { choice, json, repeated, results, text } from '../options.js';
import { print, printJson } from '../output/format.js';
import { noRowsText, tableText } from '../output/table.js';

export const show = (cli: Argv) =>
  cli.command(
    'show <results> [table]',
    'Print a published table, or list them',
    (command) =>
      command
        .positional('results', results)
        .positional('table', { type: 'string', describe: 'Such as risk, allocation or weights' })
        .options({
          format: { ...choice('--format', ['table', 'csv', 'json'], 'How to print it'), default: 'table' },
          where: repeated('Keep the rows with column=value'),
          case: text('Keep the rows of this case'),
          json,
        })
        .example('keelson show results/us-pension/2022-09 risk --where strategy=optimal', ''),
    async (args) => {
      const { listTables, readTable, writeCsv } = await import('../../stages/commands/show.js');
      const where = [...(args.where ?? []), ...(args.case === undefined ? [] : [`case=${args.case}`])];
      const table = args.table ? await readTable(args.results, args.table, where) : listTables(args.results);
      if (args.json || args.format === 'json') printJson(table.rows);
      else print(args.format === 'csv' ? [writeCsv(table).trimEnd()] : tableText(table));
      if (args.table && where.length > 0 && table.rows.length === 0) {
        process.stderr.write(`${noRowsText(await readTable(args.results, args.table), where)}\n`);
      }
    },
  );
