import { constants } from 'node:os';
import { InputError } from '../errors.js';

/** Its message is the signal's name. */
export class Interrupted extends Error {}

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

/** A message may quote any argument, and an address in the wrong place still holds its password. */
function withoutPasswords(text: string, args: readonly string[]): string {
  const logins = args.flatMap((arg) => /:\/\/(.+@)/s.exec(arg)?.[1] ?? []);
  return logins.reduce((masked, login) => masked.replaceAll(login, '***@'), text);
}

/** Says why the command with these arguments failed, and gives its exit code. */
export function complain(error: unknown, args: readonly string[]): number {
  const tell = (...lines: string[]) => process.stderr.write(withoutPasswords(`${lines.join('\n')}\n`, args));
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
