import { Piscina } from 'piscina';
import { Cache } from '../engine/cache.js';
import { localExecutor } from '../engine/executor.js';
import { folderStore } from '../engine/folder-store.js';
import { TASKS } from './tasks.js';

const { cacheFolder } = Piscina.workerData as { cacheFolder: string };

/** What a worker thread does with each job. */
export default localExecutor(TASKS, new Cache(folderStore(cacheFolder))).execute;
