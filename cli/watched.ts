import type { WorkOptions } from '../stages/workspace.js';
import { Interrupted } from './failure.js';
import { showProgress } from './progress/show.js';

/** Gives `work` a progress display and a signal that Ctrl-C aborts. */
export async function watched<T>(work: (options: Pick<WorkOptions, 'listener' | 'signal'>) => Promise<T>): Promise<T> {
  const progress = await showProgress();
  const controller = new AbortController();
  const abort = (signal: NodeJS.Signals) => controller.abort(new Interrupted(signal));
  process.once('SIGINT', abort).once('SIGTERM', abort);
  try {
    return await work({
      listener: (event) => controller.signal.aborted || progress.listener(event),
      signal: controller.signal,
    });
  } finally {
    progress.stop();
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}
