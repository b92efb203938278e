import type { z } from 'zod';
import { isRecord } from '../../engine/hash.js';
import { listed, suggest } from '../../errors.js';
import { mandateProblems } from '../../schemas/checks/mandate.js';
import { marketProblems } from '../../schemas/checks/references.js';
import { LIABILITY_SOURCES } from '../../schemas/liabilities.js';
import { MEANINGS } from '../../schemas/meanings/index.js';
import type { Path, Problem } from '../../schemas/problems.js';
import { sum } from '../../schemas/records.js';
import { type Study, study as schema } from '../../schemas/study.js';
import type { Settings } from './source.js';

/** The settings with their defaults filled in, or what is wrong with them. */
export function validate(settings: Settings): Study | Problem[] {
  const parsed = schema.safeParse(withBacktestLiabilities(settings), { error: plainWords, jitless: true });
  if (!parsed.success) {
    // A misspelt key also leaves the right one missing, and the spelling is the news.
    const misspelt = parsed.error.issues.filter(({ code }) => code === 'unrecognized_keys');
    return (misspelt.length > 0 ? misspelt : parsed.error.issues).flatMap((issue) => problemsOf(issue, []));
  }
  const study = parsed.data;
  const problems = [...marketProblems(study)];
  if (problems.length === 0 && !study.scenarios?.file && !study.tree?.file)
    problems.push(...mandateProblems(study, Object.keys(study.assets)));
  return problems.length > 0 ? problems : study;
}

/** Why a dotted key that these settings hold is no key of a study, if it is not. */
export function misspellingIn(settings: Settings, key: string): string | undefined {
  const { error } = schema.safeParse(settings, { error: plainWords, jitless: true });
  const unknown = (error?.issues ?? []).filter(({ code }) => code === 'unrecognized_keys');
  const problems = unknown.flatMap((issue) => problemsOf(issue, []));
  return problems.find(({ path }) => `${key}.`.startsWith(`${path.join('.')}.`))?.message;
}

/** A backtest's liabilities take the keys that they omit from the study's, but `scale` goes with its file. */
function withBacktestLiabilities(settings: Settings): Settings {
  const { liabilities, backtest } = settings;
  if (!isRecord(liabilities) || !isRecord(backtest) || !isRecord(backtest.liabilities)) return settings;
  const own = backtest.liabilities;
  const replaced = LIABILITY_SOURCES.some((source) => source in own) ? [...LIABILITY_SOURCES, 'scale'] : [];
  const inherited = Object.fromEntries(Object.entries(liabilities).filter(([key]) => !replaced.includes(key)));
  return { ...settings, backtest: { ...backtest, liabilities: { ...inherited, ...backtest.liabilities } } };
}

const TYPES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  array: 'a list such as [a, b]',
  tuple: 'a pair such as [0, 1]',
  object: 'keys and values',
  record: 'keys and values',
};

const NO_BRANCH = 'no branch fits';
const MISSING = 'this key is missing. Add it';

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  const choose = (given: unknown, options: readonly unknown[]) => {
    const known = options.filter((option) => option !== undefined).map(String);
    if (given === undefined) return `${MISSING}, as ${listed(known, 'or')}`;
    return `${JSON.stringify(given)} is not known. ${suggest(String(given), known)}`;
  };
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = Object.keys((issue.inst as z.ZodObject).shape);
      return issue.keys.map((key) => `unknown key. ${suggest(key, known)}`).join('\n');
    }
    case 'invalid_value':
      return choose(issue.input, issue.values);
    case 'invalid_union': {
      if (issue.input === undefined) return MISSING;
      if (!issue.discriminator) return NO_BRANCH;
      const options = (issue.inst as z.ZodType)._zod.propValues?.[issue.discriminator] ?? [];
      return choose((issue.input as Settings)[issue.discriminator], [...options]);
    }
    case 'invalid_type':
      if (issue.input === undefined) return MISSING;
      return `expected ${TYPES[issue.expected] ?? issue.expected}, but found ${shown(issue.input)}`;
    case 'too_small':
    case 'too_big': {
      const [limit, inclusive, exclusive] =
        issue.code === 'too_small' ? [issue.minimum, 'at least', 'more than'] : [issue.maximum, 'at most', 'less than'];
      const unit = issue.origin === 'array' ? ' in the list' : issue.origin === 'string' ? ' character' : '';
      return `expected ${issue.inclusive ? inclusive : exclusive} ${limit}${unit}, but found ${shown(issue.input)}`;
    }
    default:
      return undefined;
  }
}

const shown = (value: unknown) => (typeof value === 'number' ? `${value}` : JSON.stringify(value).slice(0, 60));

const strangers = (issue: z.core.$ZodIssue) => (issue.code === 'unrecognized_keys' ? issue.keys.length : 0);

/** For a section's key at the top level, as when its indent is lost or `--set` leaves the section out. */
function misplaced(key: string): string | undefined {
  const sections = Object.keys(schema.shape).filter((section) => Object.hasOwn(MEANINGS[section] ?? {}, key));
  const homes = sections.map((section) => `${section}.${key}`);
  return homes.length > 0 ? `this key belongs in a section. Did you mean ${listed(homes, 'or')}?` : undefined;
}

function problemsOf(issue: z.core.$ZodIssue, parent: Path): Problem[] {
  const path = [...parent, ...(issue.path as Path)];
  if (issue.code === 'unrecognized_keys') {
    return issue.message.split('\n').map((message, i) => ({
      path: [...path, issue.keys[i]],
      message: (path.length === 0 && misplaced(issue.keys[i])) || message,
    }));
  }
  if (issue.code === 'invalid_key') return issue.issues.flatMap((inner) => problemsOf(inner, path));
  if (issue.code === 'invalid_union' && issue.message === NO_BRANCH) {
    // The branch that got inside the value is the one that the user meant.
    const inside = issue.errors.filter((branch) => branch.some((inner) => inner.path.length > 0 || strangers(inner)));
    const unknown = (branch: z.core.$ZodIssue[]) => sum(branch.map(strangers));
    const [meant = issue.errors[0]] = inside.sort((a, b) => unknown(a) - unknown(b));
    return meant.flatMap((inner) => problemsOf(inner, path));
  }
  return [{ path, message: /[.?]$/.test(issue.message) ? issue.message : `${issue.message}.` }];
}
