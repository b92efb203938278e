import type { MultiBar, SingleBar } from 'cli-progress';
import { STAGES } from '../../stages/stages.js';
import type { ProgressEvent } from '../../stages/workspace.js';
import { diskText } from './disk.js';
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
  const style = { barsize: 30, barCompleteChar: '█', barIncompleteChar: '░', gracefulExit: false, forceRedraw: true };
  return bars(
    new MultiBar({ ...style, format: '{name} {bar} {value}/{total} {note}' }),
    new MultiBar({ ...style, format: '{value} tasks done', clearOnComplete: true }),
  );
}

const IN_ORDER = [...STAGES, 'publish'];

const log = (line: string) => void process.stderr.write(`${line}\n`);
const split = ({ ran, cached }: StageProgress) => `${ran} ran, ${cached} cached`;

/** Less than this is not worth a line. */
const NOTABLE_BYTES = 1e8;

/** What an event has to tell beyond the counts. */
function remarkOn(event: ProgressEvent): string | undefined {
  if (event.type === 'repaired' && !event.node.transient) {
    return `Recomputed "${event.node.label}": its cached result was missing or damaged.`;
  }
  return event.type === 'planned' && event.disk.needed >= NOTABLE_BYTES
    ? diskText(event.disk, 'With nothing cached, this run')
    : undefined;
}

const LINE_EVERY_MS = 10_000;

function lines(): Progress {
  const tracker = new Tracker();
  const finished = new Set<string>();
  let lastLine = performance.now();
  return {
    listener(event) {
      tracker.record(event);
      const remark = remarkOn(event);
      if (remark) log(remark);
      if (event.type === 'planned') finished.clear();
      for (const name of tracker.planned ? IN_ORDER : []) {
        const stage = tracker.stages.get(name);
        if (!stage || finished.has(name)) continue;
        if (stage.done < stage.total) break;
        finished.add(name);
        log(`${name}: ${split(stage)}`);
      }
      if (performance.now() - lastLine < LINE_EVERY_MS) return;
      lastLine = performance.now();
      const [done, total] = [tracker.sum('done'), tracker.sum('total')];
      if (!tracker.planned) log(`${counted(done, 'task')} done`);
      else log(`${done} of ${total} tasks done, about ${duration(tracker.secondsLeft())} left`);
    },
    stop() {},
  };
}

/** `counter` stands in until there is a plan, which `diff` never has. */
function bars(display: MultiBar, counter: MultiBar): Progress {
  const tracker = new Tracker();
  const shown = new Map<string, SingleBar>();
  const started = performance.now();
  let count: SingleBar | undefined;
  let overall: SingleBar | undefined;
  const stopIfActive = (multiple: MultiBar) => multiple.isActive && multiple.stop();
  return {
    listener(event) {
      tracker.record(event);
      if (!tracker.planned) {
        count ??= counter.create(Number.MAX_SAFE_INTEGER, 0);
        count.update(tracker.sum('done'));
        return;
      }
      if (!overall) {
        stopIfActive(counter);
        for (const name of IN_ORDER.filter((stage) => tracker.stages.has(stage))) {
          shown.set(name, display.create(1, 0, { name: name.padEnd(8), note: '' }));
        }
        overall = display.create(1, 0, { note: '' }, { format: '{note}' });
      }
      const remark = remarkOn(event);
      if (remark) display.log(`${remark}\n`);
      for (const [name, stage] of tracker.stages) {
        shown.get(name)?.setTotal(stage.total);
        shown.get(name)?.update(stage.done, { note: `(${split(stage)})` });
      }
      const [elapsed, left] = [(performance.now() - started) / 1000, tracker.secondsLeft()];
      overall.update({ note: `${duration(elapsed)} elapsed${left > 0 ? `, ETA ${duration(left)}` : ''}` });
    },
    stop: () => [counter, display].forEach(stopIfActive),
  };
}
