import type { MultiBar, SingleBar } from 'cli-progress';
import { STAGES } from '../../stages/stages.js';
import type { ProgressEvent } from '../../stages/workspace.js';
import { counted, duration } from './format.js';
import { type StageProgress, Tracker } from './tracker.js';

export interface Progress {
  listener(event: ProgressEvent): void;
  stop(): void;
}

/** On standard error: bars for a terminal, plain lines for a log. */
export async function showProgress(): Promise<Progress> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return lines();
  const { MultiBar } = await import('cli-progress');
  const format = '{name} {bar} {value}/{total} {note}';
  return bars(new MultiBar({ format, barsize: 30, barCompleteChar: '█', barIncompleteChar: '░', gracefulExit: false }));
}

const log = (line: string) => void process.stderr.write(`${line}\n`);
const split = ({ ran, cached }: StageProgress) => `${ran} ran, ${cached} cached`;
const repairOf = (label: string) => `Recomputed "${label}": its cached result was missing or damaged.`;

const LINE_EVERY_MS = 10_000;

function lines(): Progress {
  const tracker = new Tracker();
  const finished = new Set<string>();
  let lastLine = performance.now();
  return {
    listener(event) {
      tracker.record(event);
      if (event.type === 'repaired') log(repairOf(event.node.label));
      for (const [name, stage] of tracker.planned ? tracker.stages : []) {
        if (stage.done < stage.total || finished.has(name)) continue;
        finished.add(name);
        log(`${name}: ${split(stage)}`);
      }
      if (performance.now() - lastLine < LINE_EVERY_MS) return;
      lastLine = performance.now();
      const total = (key: 'done' | 'total') => [...tracker.stages.values()].reduce((sum, stage) => sum + stage[key], 0);
      if (!tracker.planned) log(`${counted(total('done'), 'task')} done`);
      else log(`${total('done')} of ${total('total')} tasks done, about ${duration(tracker.secondsLeft())} left`);
    },
    stop() {},
  };
}

function bars(display: MultiBar): Progress {
  const tracker = new Tracker();
  const shown = new Map<string, SingleBar>();
  const started = performance.now();
  let overall: SingleBar | undefined;
  return {
    listener(event) {
      tracker.record(event);
      if (event.type === 'repaired' && overall) display.log(`${repairOf(event.node.label)}\n`);
      if (event.type === 'planned') {
        for (const name of [...STAGES, 'publish']) {
          const total = tracker.stages.get(name)?.total;
          if (total) shown.set(name, display.create(total, 0, { name: name.padEnd(8), note: '' }));
        }
        overall = display.create(1, 0, { note: '' }, { format: '{note}' });
      }
      for (const [name, stage] of tracker.stages) shown.get(name)?.update(stage.done, { note: `(${split(stage)})` });
      const [elapsed, left] = [(performance.now() - started) / 1000, tracker.secondsLeft()];
      overall?.update({ note: `${duration(elapsed)} elapsed${left > 0 ? `, ETA ${duration(left)}` : ''}` });
    },
    stop: () => overall && display.stop(),
  };
}
