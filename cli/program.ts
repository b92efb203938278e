import yargs from 'yargs';
import { PACKAGE } from '../stages/build-info.js';
import { diff } from './commands/diff.js';
import { exportResults } from './commands/export.js';
import { gc } from './commands/gc.js';
import { init } from './commands/init.js';
import { run } from './commands/run.js';
import { show } from './commands/show.js';
import { status } from './commands/status.js';
import { verify } from './commands/verify.js';
import { worker } from './commands/worker.js';
import { complain } from './failure.js';
import { misuse } from './misuse.js';

const COMMANDS = { init, run, status, show, diff, export: exportResults, verify, gc, worker };

const HELP_WIDTH = 110;

/** Carries out a command line, and sets the exit code if it fails. */
export async function keelson(typed: string[]): Promise<void> {
  const args = typed[0] === 'help' ? [...typed.slice(1), '--help'] : typed;
  const cli = yargs(args)
    .scriptName('keelson')
    .locale('en')
    .version(PACKAGE.version)
    .alias('help', 'h')
    .parserConfiguration({ 'dot-notation': false })
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .epilogue('Start with `keelson init my-fund`. `keelson COMMAND --help` gives its options and an example.')
    .demandCommand(1)
    .strict()
    .exitProcess(false)
    .fail((message, error) => {
      if (!message) throw error;
      let help = '';
      cli.showHelp((text) => {
        help = text;
      });
      throw misuse(message, { args, commands: Object.keys(COMMANDS), help });
    });
  // @ts-expect-error: the published types lack this method.
  cli.usageConfiguration({ 'hide-types': true });
  for (const addCommand of Object.values(COMMANDS)) addCommand(cli);
  try {
    await cli.parseAsync();
  } catch (error) {
    process.exitCode = complain(error, args);
  }
}
