#!/usr/bin/env node
import { constants } from 'node:os';
import yargs from 'yargs';
import { InputError } from '../errors.js';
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
import { Interrupted } from './watched.js';

/** What to do about a failure of the machine, by the code in its message. */
const REMEDIES: [RegExp, string][] = [
  [
    /\b(ENOSPC|EDQUOT|EFBIG)\b/,
    'The disk is full. Make room, for instance with `keelson gc --max-size 5GB`, and run again.',
  ],
  // Windows will not rename a file that is open, nor its folder.
  [/\bEBUSY\b|\bEPERM\b.*\brename\b/, 'Close any program that has a file open there, such as Excel, and run again.'],
  [/\b(EACCES|EPERM|EROFS)\b/, 'Check the permissions there, or choose another --cache or --out.'],
  [/out of memory|allocation failed/i, 'Lower scenarios.chunk_size or --workers, and run again.'],
  [/worker exited/, 'A worker thread died. Run again.'],
];

const KEPT = 'Finished work is kept, and earlier results are untouched.';

function complain(error: unknown): number {
  const tell = (...lines: string[]) => process.stderr.write(`${lines.join('\n')}\n`);
  if (error instanceof Interrupted) {
    tell(`Stopped. ${KEPT}`);
    return 128 + constants.signals[error.message as NodeJS.Signals];
  }
  if (error instanceof InputError) {
    tell(`error: ${error.message}`);
    return 2;
  }
  const fault = error instanceof Error ? error : new Error(String(error));
  const remedy = REMEDIES.find(([pattern]) => pattern.test(fault.message))?.[1];
  const { stack } = fault.cause instanceof Error ? fault.cause : fault;
  tell(
    `error: ${fault.message}`,
    remedy ?? `This is a fault in Keelson; please report it with this trace.\n${stack}`,
    KEPT,
  );
  return 1;
}

// `keelson show ... | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : complain(error)),
);

const COMMANDS = { init, run, status, show, diff, exportResults, verify, gc, worker };

const ARGUMENTS: Record<string, string> = { init: 'a folder to write to', run: 'a study file', status: 'a study file' };

function misuse(message: string): InputError {
  const command = process.argv[2];
  const help = Object.hasOwn(COMMANDS, command) ? `keelson ${command} --help` : 'keelson --help';
  const plain = message
    .replace(
      /^Not enough non-option arguments.*/,
      `${command} needs ${ARGUMENTS[command] ?? 'the folder of each result'}`,
    )
    .replace(/^Did you mean/, `"${command}" is not a command. $&`);
  return new InputError(`${plain.replace(/(?<![.?])$/, '.')} See \`${help}\`.`);
}

const cli = yargs(process.argv.slice(2))
  .scriptName('keelson')
  .locale('en')
  .version(PACKAGE.version)
  .parserConfiguration({ 'dot-notation': false })
  .wrap(Math.min(110, process.stdout.columns || 110))
  .epilogue('Start with `keelson init my-fund`. `keelson COMMAND --help` gives its options and an example.')
  .demandCommand(1, 'Name a command')
  .recommendCommands()
  .strict()
  .fail((message, error) => {
    throw message ? misuse(message) : error;
  });
for (const addCommand of Object.values(COMMANDS)) addCommand(cli);

try {
  await cli.parseAsync();
} catch (error) {
  process.exitCode = complain(error);
}
