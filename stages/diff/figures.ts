/** A figure in both results, or in one. */
export interface Difference {
  name: string;
  before: number | null;
  after: number | null;
  /** Of the change, where there is one to give. */
  std_error: number | null;
}

export interface Figure {
  name: string;
  value: number | null;
  std_error?: number | null;
}

/** The two sides' errors are combined as if independent, which overstates the noise where they share a seed. */
export function differences(before: readonly Figure[], after: readonly Figure[]): Difference[] {
  const [old, now] = [before, after].map((figures) => new Map(figures.map((figure) => [figure.name, figure])));
  return [...new Set([...now.keys(), ...old.keys()])].map((name) => {
    const errors = [old.get(name)?.std_error, now.get(name)?.std_error];
    return {
      name,
      before: old.get(name)?.value ?? null,
      after: now.get(name)?.value ?? null,
      std_error: errors.every((error) => typeof error === 'number') ? Math.hypot(...errors) : null,
    };
  });
}
