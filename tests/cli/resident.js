// Carries out one command line after another, which spares each the loading of Keelson.
import { keelson } from '../../dist/cli/program.js';

let text;
for (const stream of ['stdout', 'stderr']) {
  process[stream].write = (chunk) => {
    text[stream] += chunk;
    return true;
  };
}

process.on('message', async ({ folder, args }) => {
  text = { stdout: '', stderr: '' };
  process.chdir(folder);
  await keelson(args);
  process.send({ code: process.exitCode ?? 0, ...text });
  process.exitCode = undefined;
});
