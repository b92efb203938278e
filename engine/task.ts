/**
 * A pure function from settings and input artifacts to named output artifacts. It must not change its inputs.
 * `hints` only serve its error messages, such as a file's name, and are no part of its fingerprint.
 */
export type Task = (settings: never, inputs: never, hints: never) => object | Promise<object>;

/** An input that is only read when the task asks. A task's module lists the names of these in `deferred`. */
export type Deferred<T> = () => Promise<T>;

export type TaskRegistry = Record<string, () => Promise<{ default: Task; deferred?: string[] }>>;

/** What an `attempted` input holds when the task behind it failed. */
export interface Failure {
  failure: string;
}

export const failed = (attempt: object): attempt is Failure => typeof (attempt as Failure).failure === 'string';
