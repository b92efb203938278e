import { Piscina } from 'piscina';
import { Cache } from '../engine/cache.js';
import { localExecutor } from '../engine/executor.js';
import { inThread } from '../engine/threads.js';
import { openStore, type StorePlace } from './stores.js';
import { TASKS } from './tasks.js';

/** What a worker thread does with each job. */
export default inThread(localExecutor(TASKS, new Cache(await openStore(Piscina.workerData as StorePlace))));
