import type { ArtifactId } from './artifact.js';
import { canonicalJson, sha256 } from './hash.js';
import type { Tree } from './tree.js';

/** Everything that a task's result depends on, and nothing else. */
export interface Fingerprint {
  task: string;
  /** A hash of the task's module, all that it imports, and those packages' versions. */
  code: string;
  settings: unknown;
  inputs: Tree<ArtifactId>;
}

export const keyOf = (fingerprint: Fingerprint): string => sha256(canonicalJson(fingerprint));

/** Written after a task's outputs. A failure is only recorded for a task whose failure the run outlives. */
export type TaskRecord = { fingerprint: Fingerprint } & Result;

/** `transient` outputs are not kept, so their absence is no damage. */
export type Result = { outputs: Record<string, ArtifactId>; transient?: true } | { failure: string };

/** For each task, the hash of its code and of each module and package in it. Made by the build. */
export type CodeIndex = Record<string, { hash: string; parts: Record<string, string> }>;

/** The keys of a study's tasks when they last ran, by label, so that a later run can say what changed. */
export interface RunLog {
  keys: Record<string, string>;
  code: CodeIndex;
}
