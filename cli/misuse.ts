import { InputError, listed, suggest } from '../errors.js';

interface Usage {
  args: readonly string[];
  commands: readonly string[];
  /** The help of the command that was typed, which is where the parser lists its options. */
  help: string;
}

const POSITIONALS: Record<string, string> = {
  init: 'a folder to write to',
  diff: 'the folders of two results, the earlier first',
  show: 'the folder of a result',
  export: 'the folder of a result',
};

/** The parser's complaint about a command line, in plain words and with a remedy. */
export function misuse(complaint: string, usage: Usage): InputError {
  const command = usage.args.find((arg) => usage.commands.includes(arg));
  const words = command ? aboutArguments(complaint, command, usage) : aboutCommand(usage);
  return new InputError(`${words} See \`keelson ${command ? `${command} ` : ''}--help\`.`);
}

function aboutCommand({ args: [first], commands }: Usage): string {
  if (first === undefined || first.startsWith('-')) return `Name a command: ${listed(commands, 'or')}.`;
  return `"${first}" is not a command. ${suggest(first, commands)}`;
}

function aboutArguments(complaint: string, command: string, { args, help }: Usage): string {
  const [, kind, subject] = /^([^:]*):\s*(.*)/s.exec(complaint) ?? [];
  switch (kind?.replace(/arguments$/, 'argument')) {
    case 'Not enough non-option argument':
      return `${command} needs ${POSITIONALS[command]}.`;
    case 'Missing required argument':
      return `${command} needs ${listed(subject.split(', ').map((name) => `--${name}`))}.`;
    case 'Not enough arguments following':
      return `--${subject} needs a value.`;
    case 'Unknown argument':
      return unknownOption(command, args, help) ?? strayWord(subject, args);
    default:
      return complaint.replace(/(?<![.?])$/, '.');
  }
}

function unknownOption(command: string, args: readonly string[], help: string): string | undefined {
  const known = [...help.matchAll(/^ +(?:-\w, )?(--[\w-]+)/gm)].map(([, flag]) => flag);
  const flag = args
    .filter((arg) => /^--?[a-z]/i.test(arg))
    .map((arg) => arg.split('=')[0])
    .find((typed) => !known.includes(typed) && !known.includes(typed.replace('--no-', '--')));
  return flag && `${flag} is not an option of ${command}. ${suggest(flag, known)}`;
}

function strayWord(word: string, args: readonly string[]): string {
  const remedy = args.includes('--set')
    ? 'Write each --set as key=value, in quotes if it holds a space.'
    : 'Put a path in quotes if it holds a space, and repeat an option for each of its values.';
  return `"${word}" is not expected here. ${remedy}`;
}
