import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, vi } from 'vitest';
import { HAS_REDIS } from './servers.js';

/** In CI nothing is skipped, so without Redis these tests fail. */
export function withRedis(name: string, tests: () => void): void {
  const isSkipped = !HAS_REDIS && process.env.CI !== 'true';
  if (isSkipped) process.stderr.write(`Skipped the tests of ${name}: install redis-server.\n`);
  describe.skipIf(isSkipped)(name, tests);
}

export const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

const scratch = mkdtempSync(join(tmpdir(), 'keelson-cluster-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(scratch, 'folder-'));

/** As with Redis, CI skips nothing. */
export const HAS_OPENSSL = spawnSync('openssl', ['version']).status === 0 || process.env.CI === 'true';

/** The files of a certificate for 127.0.0.1, which is its own authority. */
export function newCertificate() {
  const folder = newFolder();
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -days 2 -subj /CN=test';
  const files = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'pipe' });
  return { key, cert };
}
