import type { ProgressEvent } from '../../stages/workspace.js';
import { diskText } from '../output/disk.js';
import { lines } from './lines.js';
import { Tracker } from './tracker.js';

/** Less than this is not worth a line. */
const NOTABLE_BYTES = 1e8;

/** On standard error: bars for a terminal, plain lines for a log. */
export async function showProgress() {
  const tracker = new Tracker();
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const display = isTerminal ? (await import('./bars.js')).bars(tracker) : lines(tracker);
  return {
    listener(event: ProgressEvent): void {
      tracker.record(event);
      const remark = remarkOn(event);
      if (remark) process.stderr.write(`${remark}\n`);
      display.update();
    },
    stop: display.stop,
  };
}

/** What an event has to tell beyond the counts. */
function remarkOn(event: ProgressEvent): string | undefined {
  if (event.type === 'repaired' && !event.node.transient) {
    return `Recomputed "${event.node.label}": its cached result was missing or damaged.`;
  }
  return event.type === 'planned' && event.disk.needed >= NOTABLE_BYTES
    ? diskText(event.disk, 'With nothing cached, this run')
    : undefined;
}
