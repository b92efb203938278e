/**
 * A fault in what the user gave us, never in Keelson: it is printed without a stack trace and exits with 2.
 * The message names the place and the cause, and ends with the remedy.
 */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** "a, b and c", for messages. */
export function listed(names: readonly string[], conjunction = 'and'): string {
  if (names.length < 2) return names[0] ?? 'none';
  return `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** "Did you mean x?" where one of `known` is a likely spelling of `name`; otherwise the whole choice. */
export function suggest(name: string, known: readonly string[]): string {
  const distances = known.map((candidate) => editDistance(name.toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  if (least <= Math.max(2, name.length / 3)) return `Did you mean "${known[distances.indexOf(least)]}"?`;
  return known.length > 0 ? `Choose from ${listed(known, 'or')}.` : 'None is defined.';
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (from[i] === to[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[to.length];
}
