// Redis and S3 on loopback ports, for the tests and the benchmark.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';

export const HAS_REDIS = spawnSync('redis-server', ['--version']).status === 0;

/** Opens a server on a free port, and gives the port. */
export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** It keeps nothing on disk, so a restart loses everything. */
export async function startRedis({ settings = [], tls = false } = {}) {
  const placeholder = createServer();
  const port = await listen(placeholder);
  await once(placeholder.close(), 'close');
  const ports = tls ? ['--port', '0', '--tls-port', `${port}`] : ['--port', `${port}`];
  let child;
  const redis = {
    port,
    url: `${tls ? 'rediss' : 'redis'}://127.0.0.1:${port}`,
    start() {
      child = spawn('redis-server', [...ports, '--bind', '127.0.0.1', '--save', '', ...settings], { cwd: tmpdir() });
      let log = '';
      return new Promise((resolve, reject) => {
        child.on('error', reject).on('exit', () => reject(new Error(`redis-server ended:\n${log}`)));
        child.stdout.on('data', (more) => {
          log += more;
          if (log.includes('Ready to accept')) resolve(redis);
        });
      });
    },
    freeze: () => child.kill('SIGSTOP'),
    async stop() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
  };
  return redis.start();
}

/** Every variable that Keelson reads, so that none of the machine's own can send a request elsewhere. */
export const environmentFor = (endpoint) => ({
  AWS_ENDPOINT_URL_S3: endpoint,
  AWS_REGION: 'us-east-1',
  AWS_ACCESS_KEY_ID: 'S3RVER',
  AWS_SECRET_ACCESS_KEY: 'S3RVER',
  AWS_SESSION_TOKEN: '',
  AWS_CA_BUNDLE: '',
  REDIS_USERNAME: '',
  REDIS_PASSWORD: '',
  REDIS_CA_BUNDLE: '',
});

/** It has one bucket, `alm`. */
export async function startS3(directory) {
  const { default: S3rver } = await import('s3rver');
  const options = { address: '127.0.0.1', port: 0, silent: true, vhostBuckets: false, directory };
  const server = new S3rver({ ...options, configureBuckets: [{ name: 'alm' }] });
  const { port } = await server.run();
  return {
    env: environmentFor(`http://127.0.0.1:${port}`),
    stop() {
      server.httpServer.closeAllConnections();
      return server.close();
    },
  };
}
