import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildKernels } from './build-kernels.js';
import { hashCode } from './hash-code.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

await buildKernels();
rmSync('dist', { recursive: true, force: true });
try {
  // Without comments, so that rewording one reruns no task.
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--removeComments'], { stdio: 'inherit' });
} catch {
  process.exit(1);
}
hashCode('.');
chmodSync('dist/cli/main.js', 0o755);

const { z } = await import('zod');
const { study } = await import('../dist/schemas/study.js');
writeFileSync('dist/study.schema.json', `${JSON.stringify(z.toJSONSchema(study, { io: 'input' }), null, 2)}\n`);
