#!/usr/bin/env node
import { complain } from './failure.js';
import { keelson } from './program.js';

const args = process.argv.slice(2);

// `keelson show ... | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : complain(error, args)),
);

await keelson(args);
