import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { Cache } from '../engine/cache.js';
import { localExecutor } from '../engine/executor.js';
import { inThread } from '../engine/threads.js';
import { openStore, type StorePlace } from './stores.js';
import { TASKS } from './tasks.js';

// V8's optimiser runs on the cores that the tasks need, and by default does two things that never repay their time.
// It spends 0.7 s on HiGHS for a programme that takes 0.03 s; the kernels and large programmes pass this budget at once.
setFlagsFromString('--wasm-tiering-budget=30000000');
// It copies the whole recorder into every function that calls a kernel.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');

/** What a worker thread does with each job. */
export default inThread(localExecutor(TASKS, new Cache(await openStore(Piscina.workerData as StorePlace))));
