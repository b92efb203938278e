// Preloaded into Keelson's threads. Lets MISHAP's `after` writes and renames of matching paths pass, then strikes.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { isMainThread } = require('node:worker_threads');

const { kind, path, thread, after } = JSON.parse(process.env.MISHAP);

function hangAfter(signal) {
  process.kill(process.pid, signal);
  for (;;);
}

const MISHAPS = {
  kill: () => hangAfter('SIGKILL'),
  interrupt: () => hangAfter('SIGINT'),
  exit: () => process.exit(1),
  full() {
    throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
  },
};

if (isMainThread === (thread === 'main')) {
  const { writeFileSync, writevSync, openSync, renameSync } = fs;
  const opened = new Map();
  let seen = 0;
  const isDue = (file) => new RegExp(path).test(file) && seen++ >= after;
  fs.writeFileSync = (file, content, options) => {
    if (!isDue(file)) return writeFileSync(file, content, options);
    writeFileSync(file, content.slice(0, content.length >> 1));
    MISHAPS[kind]();
  };
  fs.openSync = (file, ...rest) => {
    const descriptor = openSync(file, ...rest);
    opened.set(descriptor, file);
    return descriptor;
  };
  fs.writevSync = (descriptor, pieces) => {
    if (!isDue(opened.get(descriptor))) return writevSync(descriptor, pieces);
    writevSync(descriptor, [pieces[0].subarray(0, pieces[0].length >> 1)]);
    MISHAPS[kind]();
  };
  fs.renameSync = (from, to) => (kind !== 'full' && isDue(`${from} ${to}`) ? MISHAPS[kind]() : renameSync(from, to));
  syncBuiltinESMExports();
}
