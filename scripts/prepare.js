// What npm runs to build a checkout, before it packs or installs one.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);

// Under --global or --omit=dev, npm leaves out the tools that the build needs.
if (!existsSync(new URL('node_modules/typescript', root))) {
  const flags = ['--global=false', '--location=project', '--include=dev', '--ignore-scripts', '--no-audit'];
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci', '--prefix', '.', ...flags], {
    cwd: fileURLToPath(root),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
await import('./build.js');
