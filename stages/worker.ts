import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { Cache } from '../engine/cache.js';
import { localExecutor } from '../engine/executor.js';
import { inThread } from '../engine/threads.js';
import { openStore, type StorePlace } from './stores.js';
import { TASKS } from './tasks.js';

// How much of a WebAssembly function V8 runs before it optimises it. At the default, a seventeenth of this, it spends
// 0.7 s optimising HiGHS for a programme that takes 0.03 s. The kernels and large programmes pass this mark at once.
setFlagsFromString('--wasm-tiering-budget=30000000');

/** What a worker thread does with each job. */
export default inThread(localExecutor(TASKS, new Cache(await openStore(Piscina.workerData as StorePlace))));
