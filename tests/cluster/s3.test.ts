import { createHash, createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { expect, onTestFinished, test } from 'vitest';
import { Cache } from '../../engine/cache.js';
import { localExecutor } from '../../engine/executor.js';
import { Graph } from '../../engine/graph.js';
import { preview } from '../../engine/preview.js';
import { bucketAt } from '../../engine/s3/bucket.js';
import { REQUESTS_AT_ONCE } from '../../engine/s3/client.js';
import { S3Store } from '../../engine/s3/store.js';
import { Scheduler } from '../../engine/scheduler.js';
import { ServiceError } from '../../engine/service.js';
import { InputError } from '../../errors.js';
import { HAS_OPENSSL, newCertificate, newFolder, until } from './rig.js';
import { environmentFor, listen, startS3 } from './servers.js';

const KEYS = { AWS_ACCESS_KEY_ID: 'id', AWS_SECRET_ACCESS_KEY: 'secret-key', AWS_SESSION_TOKEN: 'secret-token' };

type Handler = (response: http.ServerResponse, request: http.IncomingMessage, count: number) => unknown;

/** A store on a server that answers as `handle` says. */
async function mock(handle: Handler, { wait = 5, server = http.createServer(), env = {}, signal = undefined } = {}) {
  const requests: http.IncomingMessage[] = [];
  server.on('request', (request, response) => handle(response, request.resume(), requests.push(request)));
  const endpoint = `${server instanceof https.Server ? 'https' : 'http'}://127.0.0.1:${await listen(server)}`;
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const bucket = bucketAt('s3://alm/r&d cache', { ...environmentFor(endpoint), ...KEYS, ...env });
  return { store: new S3Store(bucket, { wait, signal }), requests, stop, endpoint };
}

const refuse = (response: http.ServerResponse, status: number, code: string, more = '') =>
  response.writeHead(status).end(`<Error><Code>${code}</Code>${more}<Token-0>secret-token</Token-0></Error>`);

const text = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString();

test('files are written, read, listed and removed under the prefix alone', async () => {
  const s3 = await startS3(newFolder());
  onTestFinished(s3.stop);
  const [store, other] = ['s3://alm/q3/', 's3://alm/q'].map(
    (place) => new S3Store(bucketAt(place, s3.env), { wait: 5 }),
  );
  await store.check();
  await store.put('v1/a/one', 'één');
  await store.put('v1/a/b/two', Uint8Array.of(9, 1, 2, 9).subarray(1, 3));
  await store.touch('v1/a/one');
  expect(text(await store.get('v1/a/one'))).toBe('één');
  expect([...((await store.get('v1/a/b/two')) ?? [])]).toEqual([1, 2]);
  expect([await other.get('v1/a/one'), await other.list('v1')]).toEqual([undefined, []]);
  await store.remove('v1/a/one');
  await store.remove('v1/a/one');
  expect(await store.list('v1/a')).toEqual([{ path: 'v1/a/b/two', bytes: 2, used: expect.closeTo(Date.now(), -6) }]);
});

test.each([
  ['s3://alm', {}, 'https://alm.s3.us-east-1.amazonaws.com'],
  ['s3://alm/x', { AWS_DEFAULT_REGION: 'eu-north-1' }, 'https://alm.s3.eu-north-1.amazonaws.com'],
  ['s3://a.lm', { AWS_REGION: 'cn-north-1', AWS_DEFAULT_REGION: 'x' }, 'https://s3.cn-north-1.amazonaws.com.cn/a.lm'],
  ['s3://alm', { AWS_ENDPOINT_URL: 'http://store.test:9000/' }, 'http://store.test:9000/alm'],
  ['s3://alm', { AWS_ENDPOINT_URL: 'http://a.test', AWS_ENDPOINT_URL_S3: 'http://b.test' }, 'http://b.test/alm'],
])('%s with %j is at %s', (place, env, url) => expect(bucketAt(place, { ...KEYS, ...env }).url).toBe(url));

test.each([
  ['s3://id:secret-key@alm', {}, 'expected s3://bucket'],
  ['s3://alm/../other', {}, 'expected s3://bucket'],
  ['s3://alm', { AWS_SECRET_ACCESS_KEY: '' }, 'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY'],
  ['s3://alm', { AWS_SESSION_TOKEN: 'secret-\ntoken' }, 'AWS_SESSION_TOKEN holds a line break'],
  ['s3://alm', { AWS_ENDPOINT_URL: 'http://id:secret-key@store.test' }, 'AWS_ENDPOINT_URL: expected an address'],
  ['s3://alm', { AWS_ENDPOINT_URL: 'store.test:9000' }, 'AWS_ENDPOINT_URL: expected an address'],
  ['s3://alm', { AWS_CA_BUNDLE: 'absent.pem' }, 'AWS_CA_BUNDLE: absent.pem cannot be read'],
])('%s with %j is refused, and no secret is repeated', (place, env, message) => {
  const open = () => bucketAt(place, { ...KEYS, ...env });
  expect(open).toThrow(InputError);
  expect(open).toThrow(message);
  expect(open).not.toThrow(/secret-/);
});

test("a request bears the signature that Amazon's recipe gives, session token included", async () => {
  const { store, requests } = await mock((response) => response.end(), { env: { AWS_REGION: 'eu-west-1' } });
  await store.put('v1/x', 'x');
  const [{ url, headers }] = requests;
  const names = ['host', 'x-amz-content-sha256', 'x-amz-date', 'x-amz-security-token'];
  const canonical = ['PUT', url, '', ...names.map((name) => `${name}:${headers[name]}`), '', names.join(';')];
  const digest = createHash('sha256')
    .update([...canonical, 'UNSIGNED-PAYLOAD'].join('\n'))
    .digest('hex');
  const scope = [`${headers['x-amz-date']}`.slice(0, 8), 'eu-west-1', 's3', 'aws4_request'];
  const signature = [...scope, ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope.join('/'), digest].join('\n')].reduce(
    (key, part) => createHmac('sha256', key).update(part).digest(),
    Buffer.from('AWS4secret-key'),
  );
  expect(url).toBe('/alm/r%26d%20cache/v1/x');
  expect(headers).toMatchObject({ 'x-amz-security-token': 'secret-token', 'content-length': '1' });
  expect(headers.authorization).toContain(`Signature=${signature.toString('hex')}`);
});

const page = (keys: string[], more: string) =>
  `<ListBucketResult>${keys
    .map((key) => `<Key>r&amp;d cache/${key}</Key><LastModified>2020-01-01T00:00:00.000Z</LastModified><Size>7</Size>`)
    .map((object) => `<Contents>${object}</Contents>`)
    .join('\n')}${more}</ListBucketResult>`;
const next = (token: string) =>
  `<IsTruncated>true</IsTruncated><NextContinuationToken>${token}</NextContinuationToken>`;

test('a listing follows its tokens to the end, through an empty page', async () => {
  const pages = {
    null: page(['v1/', 'v1/a'], next('1+/&amp;&#x3D;')),
    '1+/&=': page([], next('2')),
    2: page(['v1/b'], '<IsTruncated>false</IsTruncated>'),
  };
  const { store } = await mock((response, { url }) => {
    const query = new URLSearchParams(url.split('?')[1]);
    response.end(query.get('prefix') === 'r&d cache/v1/' ? pages[query.get('continuation-token')] : '');
  });
  expect(await store.list('v1')).toEqual(['v1/a', 'v1/b'].map((path) => ({ path, bytes: 7, used: Date.UTC(2020, 0) })));
});

test.each([page(['v1/a'], '<IsTruncated>true</IsTruncated>'), '<html>Sign in</html>'])(
  'what is not a whole listing is never taken for one: %#',
  async (body) => {
    const { store } = await mock((response) => response.end(body));
    await expect(store.list('v1')).rejects.toThrow('Check that AWS_ENDPOINT_URL names an S3 service');
  },
);

test('a request outlasts errors, throttling, a reset and a cut body, with growing pauses', async () => {
  const mishaps: Handler[] = [
    (response) => refuse(response, 503, 'SlowDown'),
    (response) => refuse(response, 400, 'RequestTimeout'),
    (response) => response.destroy(),
    (response) => response.writeHead(200, { 'content-length': 5 }).write('wh', () => response.destroy()),
    (response) => response.end('whole'),
  ];
  const times: number[] = [];
  const { store } = await mock((...call) => mishaps[times.push(performance.now()) - 1](...call), { wait: 60 });
  expect(text(await store.get('x'))).toBe('whole');
  expect(times[4] - times[3]).toBeGreaterThan(390);
});

test.each<[string, Handler, RegExp]>([
  ['fails', (response) => refuse(response, 500, 'InternalError'), /keeps failing \(500 InternalError\)/],
  ['is silent', () => {}, /cannot be reached \(no answer in 0.1 s\)/],
])('a server that always %s is given up on', async (_, handle, message) => {
  await expect((await mock(handle, { wait: 0.1 })).store.get('x')).rejects.toThrow(message);
});

test('a server that has gone is named', async () => {
  const { store, stop, endpoint } = await mock(() => {});
  stop();
  await expect(store.check()).rejects.toThrow(`${endpoint} cannot be reached (connect ECONNREFUSED`);
});

test.each([
  [404, 'NoSuchBucket', '', 'there is no bucket "alm"'],
  [403, 'AccessDenied', '', 'access is denied (403 AccessDenied). Allow s3:ListBucket'],
  [403, 'SignatureDoesNotMatch', '', 'the credentials were refused (SignatureDoesNotMatch)'],
  [400, 'ExpiredToken', '', 'the credentials were refused (ExpiredToken)'],
  [403, 'RequestTimeTooSkewed', '', "this machine's clock"],
  [400, 'AuthorizationHeaderMalformed', '<Region>eu-west-1</Region>', 'Set AWS_REGION=eu-west-1.'],
  [301, 'PermanentRedirect', '', 'the bucket is not in us-east-1'],
])('%i %s is explained at once, and is not taken for a miss', async (status, code, more, message) => {
  const { store, requests } = await mock((response) => refuse(response, status, code, more));
  const error = await store.get('x').catch((error) => error);
  expect(error).toBeInstanceOf(ServiceError);
  expect(error.message).toContain(message);
  expect(error.stack).not.toContain('secret-');
  expect(requests).toHaveLength(1);
});

test.skipIf(!HAS_OPENSSL)('a private authority is trusted only when it is named', async () => {
  const { key, cert } = newCertificate();
  const secure = (env: object) => {
    const server = https.createServer({ key: readFileSync(key), cert: readFileSync(cert) });
    return mock((response) => response.end('x'), { server, env });
  };
  await expect((await secure({})).store.get('x')).rejects.toThrow('Name its authority in AWS_CA_BUNDLE');
  expect(text(await (await secure({ AWS_CA_BUNDLE: cert })).store.get('x'))).toBe('x');
});

test('a touch writes only to a file that is more than a day old, and may be refused', async () => {
  const { store, requests } = await mock((response, { method, url }) => {
    if (method === 'PUT') return refuse(response, 403, 'AccessDenied');
    const hours = Number(url.split('/').at(-1));
    return response.setHeader('last-modified', new Date(Date.now() - hours * 3_600_000).toUTCString()).end();
  });
  for (const hours of ['23', '25']) await store.get(hours).then(() => store.touch(hours));
  const copies = requests.filter(({ method }) => method === 'PUT').map(({ headers }) => headers['x-amz-copy-source']);
  expect(copies).toEqual(['/alm/r%26d%20cache/25']);
  expect(Number(requests.at(-1)?.headers['x-amz-meta-mtime'])).toBeCloseTo(Date.now() / 1000, -3);
});

const TASKS = { one: async () => ({ default: () => ({ one: 1 }) }) };
const code = { one: { hash: '', parts: {} } };

function planOn(store: S3Store, count: number) {
  const [graph, cache] = [new Graph<typeof TASKS>(), new Cache(store)];
  for (let i = 0; i < count; i++) graph.add('one', { stage: 'only', label: `${i}`, tolerant: true }, { i }, {});
  return {
    nodes: graph.nodes,
    cache,
    scheduler: new Scheduler({ cache, code, executor: localExecutor(TASKS, cache) }),
  };
}

test.each([
  ['a run', ({ nodes, scheduler }) => Promise.all(nodes.map((node) => scheduler.outcome(node)))],
  ['status', ({ nodes, cache, scheduler }) => preview(nodes, { cache, code, scheduler, cheap: () => false })],
])('%s asks for many records at once, but not for all, and can be abandoned', async (_, work) => {
  const ended = new AbortController();
  const { store, requests } = await mock(() => {}, { wait: 60, signal: ended.signal });
  const working = work(planOn(store, 200));
  await until(() => requests.length >= REQUESTS_AT_ONCE);
  await new Promise((resolve) => setTimeout(resolve, 100));
  ended.abort();
  await expect(working).rejects.toThrow(/abort/);
  expect(requests).toHaveLength(REQUESTS_AT_ONCE);
});

test("a store's failure is never recorded as a task's result", async () => {
  const { store, requests } = await mock((response, { method }) =>
    method === 'GET' ? refuse(response, 404, 'NoSuchKey') : refuse(response, 403, 'AccessDenied'),
  );
  const { nodes, scheduler } = planOn(store, 1);
  await expect(scheduler.outcome(nodes[0])).rejects.toThrow('access is denied');
  expect(requests.filter(({ method, url }) => method === 'PUT' && url.includes('records'))).toEqual([]);
});
