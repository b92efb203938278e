import { Graph, type Placement, type Ref } from '../../engine/graph.js';
import { STAGES, type Stage } from '../../schemas/stages.js';
import type { ModuleSource } from '../../schemas/strategies.js';
import type { RowOf, TableName } from '../../schemas/tables.js';
import type { InputFile } from '../study/load.js';
import type { TASKS } from '../tasks.js';

/** Some of a table's rows. */
export type Part = { [Name in TableName]: { table: Name; case: string; rows: Ref<RowOf<Name>[]> } }[TableName];

export interface Plan {
  graph: Graph<typeof TASKS>;
  files: Map<string, InputFile>;
  until: Stage;
  parts: Part[];
  /** Further files of the result, by their paths in it. */
  attachments: Map<string, Ref<Uint8Array>>;
  /** Runs what a small artifact needs and reads it, for the facts that shape the plan, such as the history's last date. */
  read<T>(ref: Ref<T>): Promise<T>;
}

export const emptyPlan = (files: Plan['files'], until: Stage, read: Plan['read']): Plan => ({
  graph: new Graph(),
  files,
  until,
  parts: [],
  attachments: new Map(),
  read,
});

/** The part of the plan that is being laid out: a case, or a date of its backtest. */
export class Scope {
  constructor(
    private readonly plan: Plan,
    private readonly caseName: string,
    private readonly options: { prefix?: string; tolerant?: boolean; silent?: boolean } = {},
  ) {}

  readonly add: Plan['graph']['add'] = (...task) => this.plan.graph.add(...task);
  readonly read: Plan['read'] = (ref) => this.plan.read(ref);

  at(stage: Stage | 'publish', what: string): Placement {
    return { stage, label: `${this.prefix}: ${what}`, tolerant: this.options.tolerant };
  }

  reaches(stage: Stage): boolean {
    return STAGES.indexOf(stage) <= STAGES.indexOf(this.plan.until);
  }

  file(path: string): Ref<Uint8Array> {
    return (this.plan.files.get(path) as InputFile).ref;
  }

  partsOf(path: string): string[] | undefined {
    return this.plan.files.get(path)?.parts;
  }

  module(path: string): ModuleSource {
    return this.plan.files.get(path)?.module as ModuleSource;
  }

  get publishes(): boolean {
    return !this.options.silent;
  }

  publish<Name extends TableName>(table: Name, rows: Ref<RowOf<Name>[]>): void {
    if (this.publishes) this.plan.parts.push({ table, case: this.caseName, rows } as Part);
  }

  /** Publishes a file under this case's name. */
  attach(folder: string, extension: string, bytes: Ref<Uint8Array>): void {
    const name = this.caseName.replace(/[^\p{L}\p{N}_-]/gu, (mark) => `%${mark.codePointAt(0)?.toString(16)}`);
    this.plan.attachments.set(`${folder}/${name}.${extension}`, bytes);
  }

  /** A scope for a named part of this one's work. */
  within(name: string): Scope {
    return new Scope(this.plan, this.caseName, { ...this.options, prefix: `${this.prefix}, ${name}` });
  }

  /** A scope for work that serves this one, and publishes nothing itself. */
  aside(name: string, tolerant = false): Scope {
    return new Scope(this.plan, this.caseName, { prefix: `${this.prefix}, ${name}`, tolerant, silent: true });
  }

  private get prefix(): string {
    return this.options.prefix ?? this.caseName;
  }
}
