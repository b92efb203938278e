// npm run bench [-- NAME...]. Each figure is a ratio of times taken in this one run, so keep the machine otherwise idle.
import { availableParallelism, cpus } from 'node:os';
import { growth } from './growth.js';
import { paper } from './paper.js';
import { queue } from './queue.js';
import { rerun } from './rerun.js';
import { scaling } from './scaling.js';
import { trees } from './trees.js';
import { workers } from './workers.js';

const BENCHMARKS = { paper, workers, growth, rerun, trees, queue, scaling };

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = chosen.find((name) => !(name in BENCHMARKS));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of chosen) {
  console.log(name);
  await BENCHMARKS[name]();
}
