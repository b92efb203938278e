import { StringDecoder } from 'node:string_decoder';
import { MultiBar, type SingleBar } from 'cli-progress';
import { counted, duration } from '../output/format.js';
import { countsText, type Tracker } from './tracker.js';

const ERASE_BELOW = '\x1b[J';

/** A bar for each stage. Whatever else reaches standard error meanwhile is shown above them. */
export function bars(tracker: Tracker) {
  const { stderr } = process;
  const style = {
    stream: Object.create(stderr, { write: { value: stderr.write.bind(stderr) } }),
    // The bars are cut to the terminal's width, and a notice wraps.
    linewrap: true,
    barsize: 30,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    gracefulExit: false,
    forceRedraw: true,
  };
  // It stands in until there is a plan, which `diff` never has.
  const counter = new MultiBar({ ...style, format: '{note}', clearOnComplete: true });
  const stages = new MultiBar({ ...style, format: '{name} {bar} {value}/{total} {note}' });
  const shown = new Map<string, SingleBar>();
  const started = performance.now();
  let count: SingleBar | undefined;
  let overall: SingleBar | undefined;

  const restore = divert(stderr, (text) => {
    const display = [counter, stages].find(({ isActive }) => isActive);
    if (!display) return style.stream.write(text);
    display.log(ERASE_BELOW + text);
    display.update();
  });

  return {
    update(): void {
      if (!tracker.planned) {
        count ??= counter.create(1, 0, { note: '' });
        count.update({ note: `${counted(tracker.sum('done'), 'task')} done` });
        return;
      }
      if (!overall) {
        if (counter.isActive) counter.stop();
        for (const [name] of tracker.inOrder()) shown.set(name, stages.create(1, 0, { name: name.padEnd(8) }));
        overall = stages.create(1, 0, {}, { format: '{note}' });
      }
      for (const [name, stage] of tracker.inOrder()) {
        shown.get(name)?.setTotal(stage.total);
        shown.get(name)?.update(stage.done, { note: `(${countsText(stage)})` });
      }
      const [elapsed, left] = [(performance.now() - started) / 1000, tracker.secondsLeft()];
      overall.update({ note: `${duration(elapsed)} elapsed${left > 0 ? `, ETA ${duration(left)}` : ''}` });
    },
    stop(): void {
      restore();
      for (const display of [counter, stages]) if (display.isActive) display.stop();
    },
  };
}

/**
 * Hands whole lines to `show` in place of writing them, until the function that it gives is called. This catches what no
 * option could: a strategy's `console.log` on a worker thread, and Node's own warnings.
 */
function divert(stream: NodeJS.WriteStream, show: (lines: string) => void): () => void {
  const { write } = stream;
  const decoder = new StringDecoder();
  let pending = '';
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    pending += decoder.write(chunk);
    const end = pending.lastIndexOf('\n') + 1;
    if (end > 0) show(pending.slice(0, end));
    pending = pending.slice(end);
    const written = rest.at(-1);
    if (typeof written === 'function') process.nextTick(written);
    return true;
  };
  return () => {
    stream.write = write;
    if (pending) show(`${pending}\n`);
  };
}
