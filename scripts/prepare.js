// What npm runs to build a checkout, before it packs or installs one.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));

const npm = (...args) => execFileSync(process.execPath, [process.env.npm_execpath, ...args], { encoding: 'utf8' });

const installIn = (folder, ...which) =>
  npm('ci', '--prefix', folder, ...which, '--global=false', '--location=project', '--ignore-scripts', '--no-audit');

/**
 * In a global install from git, npm replaces the folder that it is filling with a link to a temporary clone, which it
 * then deletes (npm/cli#4148). Gives that link, if there is one. Only such a clone is built with this variable set.
 */
function doomedLink() {
  if (!process.env._PACOTE_NO_PREPARE_) return undefined;
  const installed = join(npm('root', '--global').trim(), 'keelson');
  return existsSync(installed) && realpathSync(installed) === root ? installed : undefined;
}

const installed = doomedLink();
if (installed) {
  unlinkSync(installed);
  mkdirSync(installed, { recursive: true });
}

// Under --global or --omit=dev, npm leaves out the tools that the build needs.
if (!existsSync(join(root, 'node_modules', 'typescript'))) installIn(root, '--include=dev');
await import('./build.js');

// The dependencies that npm had unpacked went with the folder.
if (installed) {
  for (const file of ['package.json', 'package-lock.json']) copyFileSync(join(root, file), join(installed, file));
  installIn(installed, '--omit=dev', '--include=optional');
}
