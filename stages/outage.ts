import { TaskError } from '../engine/scheduler.js';
import { ServiceError } from '../engine/service.js';
import { InputError } from '../errors.js';

/** Redis, the bucket or the workers failed once the work had begun. That is neither the user's fault nor Keelson's. */
export class Outage extends Error {
  override readonly name = 'Outage';
  /** The message holds the cause and the remedy, and a trace would add nothing. */
  override readonly stack = '';
}

/** The error as an outage, if a service caused it. */
export function asOutage(error: unknown): unknown {
  if (error instanceof ServiceError) return new Outage(error.message);
  if (!(error instanceof TaskError && error.cause instanceof ServiceError)) return error;
  return new Outage(`${error.cause.message}\n  (in the ${error.node.stage} stage, at "${error.node.label}")`);
}

/** A service that fails at the first contact has most likely been given the wrong address, password or bucket. */
export async function firstContact<T>(attempt: Promise<T>): Promise<T> {
  try {
    return await attempt;
  } catch (error) {
    throw error instanceof ServiceError ? new InputError(error.message) : error;
  }
}
