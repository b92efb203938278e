import { join } from 'node:path';
import { runStudy } from '../dist/stages/commands/run.js';
import { inScratch, median, PAPER_STUDY, ROOT, report } from './measure.js';

const SCENARIOS = 200_000;
const ROUNDS = 3;

/** How much faster the simulate stage goes on two workers than on one. */
export async function workers() {
  const rates = { 1: [], 2: [] };
  for (let round = 0; round < ROUNDS; round++) for (const count of [1, 2]) rates[count].push(await rateOn(count));
  const [one, two] = [median(rates[1]), median(rates[2])];
  const detail = `${Math.round(two)} against ${Math.round(one)} scenarios a second`;
  report('simulation on two workers, times one', two / one, { atLeast: 1.8 }, detail);
}

/** Scenarios a second, from the start of the stage's first task to the end of its last. */
async function rateOn(count) {
  let [start, end] = [Number.POSITIVE_INFINITY, 0];
  function listener({ type, node, seconds }) {
    if (type !== 'ran' || node.stage !== 'simulate') return;
    end = performance.now() / 1000;
    start = Math.min(start, end - seconds);
  }
  await inScratch((scratch) =>
    runStudy(join(ROOT, PAPER_STUDY), {
      cases: ['base'],
      until: 'simulate',
      set: [`scenarios.train=${SCENARIOS}`],
      cache: join(scratch, 'cache'),
      out: join(scratch, 'out'),
      workers: count,
      listener,
    }),
  );
  return SCENARIOS / (end - start);
}
