import { readFileSync } from 'node:fs';
import { InputError } from '../errors.js';

export type Environment = Record<string, string | undefined>;

/**
 * Redis, a bucket or the workers cannot be used. The message holds the remedy, and never a secret. It is no InputError,
 * because a task's InputError is final and may be cached as its result, and an outage must be neither.
 */
export class ServiceError extends Error {}

/** A connection that fails at several addresses has a code and no message. */
export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message || ((error as NodeJS.ErrnoException).code ?? error.name) : `${error}`;

/** The certificates of a private authority, from the file that an environment variable names. */
export function authorityIn(env: Environment, variable: string): Buffer | undefined {
  const path = env[variable];
  try {
    return path ? readFileSync(path) : undefined;
  } catch {
    throw new InputError(
      `${variable}: ${path} cannot be read. Give the PEM file of the server's certificate authority.`,
    );
  }
}

export const isUntrusted = (error: unknown): boolean => /certificate/i.test(messageOf(error));
