import type { Argv } from 'yargs';
import { choice, repeated } from '../options.js';
import { columns, print, printJson } from '../output/format.js';

export const show = (cli: Argv) =>
  cli.command(
    'show <results> [table]',
    'Print a published table, or list them',
    (command) =>
      command
        .positional('results', { type: 'string', demandOption: true, describe: 'The folder that a run printed' })
        .positional('table', { type: 'string', describe: 'Such as risk, allocation or weights' })
        .options({
          format: { ...choice('--format', ['table', 'csv', 'json'], 'How to print it'), default: 'table' },
          where: repeated('Keep the rows with column=value'),
        })
        .example('keelson show results/us-pension/2022-09 risk --where strategy=optimal', ''),
    async (args) => {
      const { listTables, readTable, writeCsv } = await import('../../stages/commands/show.js');
      const table = args.table ? await readTable(args.results, args.table, args.where) : listTables(args.results);
      if (args.format === 'json') return printJson(table.rows);
      if (args.format === 'csv') return print([writeCsv(table).trimEnd()]);
      // The study and its date are the same on every row.
      const names = Object.keys(table.columns).filter((name) => name !== 'study' && name !== 'as_of');
      const cell = (value: string | number | null) =>
        `${typeof value === 'number' ? Number(value.toPrecision(6)) : (value ?? '')}`;
      print(columns([names, ...table.rows.map((row) => names.map((name) => cell(row[name])))], ''));
    },
  );
