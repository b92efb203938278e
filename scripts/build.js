import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildKernels } from './build-kernels.js';
import { hashCode } from './hash-code.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const tsc = (...flags) =>
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });

await buildKernels();
rmSync('dist', { recursive: true, force: true });
try {
  // The code goes without comments, so that rewording one reruns no task. The types keep theirs, for editors.
  tsc('--removeComments', '--declaration', 'false');
  tsc('--emitDeclarationOnly', '--noCheck');
} catch {
  process.exit(1);
}
hashCode('.');
chmodSync('dist/cli/main.js', 0o755);

const { editorSchema } = await import('./study-schema.js');
writeFileSync('dist/study.schema.json', `${JSON.stringify(editorSchema())}\n`);
