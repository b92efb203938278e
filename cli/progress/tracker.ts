import { STAGES } from '../../stages/stages.js';
import type { ProgressEvent } from '../../stages/workspace.js';

interface StageProgress {
  total: number;
  done: number;
  ran: number;
  cached: number;
}

export const countsText = ({ ran, cached }: StageProgress): string => `${ran} ran, ${cached} cached`;

/** Counts a run's tasks by stage, and estimates the time left. */
export class Tracker {
  private readonly stages = new Map<string, StageProgress>();
  private readonly tasks = new Map<string, { total: number; done: number; seconds: number }>();
  private workers = 1;
  planned = false;

  record(event: ProgressEvent): void {
    if (event.type === 'repaired') return;
    if (event.type === 'planned') {
      this.planned = true;
      this.workers = event.workers;
      for (const node of event.nodes) for (const count of this.countsOf(node)) count.total++;
      return;
    }
    const [stage, task] = this.countsOf(event.node);
    stage.done++;
    task.done++;
    task.seconds += event.seconds;
    if (event.type !== 'skipped') stage[event.type]++;
  }

  /** The stages that have tasks, in the order that they run. */
  inOrder(): [name: string, stage: StageProgress][] {
    const order = [...STAGES, 'publish'];
    return [...this.stages].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
  }

  sum(count: 'done' | 'total'): number {
    return [...this.stages.values()].reduce((sum, stage) => sum + stage[count], 0);
  }

  /** Each kind of task is expected to go on as it began, cached or not; a kind yet to start, like the average task. */
  secondsLeft(): number {
    const kinds = [...this.tasks.values()];
    const total = (of: (kind: (typeof kinds)[0]) => number) => kinds.reduce((sum, kind) => sum + of(kind), 0);
    const average = total((kind) => kind.seconds) / Math.max(1, this.sum('done'));
    return (
      total((kind) => (kind.total - kind.done) * (kind.done > 0 ? kind.seconds / kind.done : average)) / this.workers
    );
  }

  private countsOf({ stage, task, settings }: { stage: string; task: string; settings: unknown }) {
    // A backtest's chunks are smaller than the main run's, so they are timed apart.
    const kind = `${task} ${(settings as { chunk?: { scenarios: number } }).chunk?.scenarios}`;
    const ofStage = this.stages.get(stage) ?? { total: 0, done: 0, ran: 0, cached: 0 };
    const ofKind = this.tasks.get(kind) ?? { total: 0, done: 0, seconds: 0 };
    this.stages.set(stage, ofStage);
    this.tasks.set(kind, ofKind);
    return [ofStage, ofKind] as const;
  }
}
