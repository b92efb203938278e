import { counted, duration } from '../output/format.js';
import { countsText, type Tracker } from './tracker.js';

const LINE_EVERY_MS = 10_000;

const log = (line: string) => void process.stderr.write(`${line}\n`);

/** A line as each stage ends, and now and then one for the whole run. */
export function lines(tracker: Tracker) {
  // By their totals, since a command that runs several studies adds to a stage that has ended.
  const told = new Map<string, number>();
  let lastLine = performance.now();
  return {
    update(): void {
      for (const [name, stage] of tracker.planned ? tracker.inOrder() : []) {
        if (stage.done < stage.total) break;
        if (told.get(name) !== stage.total) log(`${name}: ${countsText(stage)}`);
        told.set(name, stage.total);
      }
      if (performance.now() - lastLine < LINE_EVERY_MS) return;
      lastLine = performance.now();
      const [done, total] = [tracker.sum('done'), tracker.sum('total')];
      if (!tracker.planned) log(`${counted(done, 'task')} done`);
      else log(`${done} of ${total} tasks done, about ${duration(tracker.secondsLeft())} left`);
    },
    stop(): void {},
  };
}
