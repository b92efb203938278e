import { setMaxListeners } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import pLimit from 'p-limit';
import { isUntrusted, messageOf, ServiceError } from '../service.js';
import { type Answer, isTemporary, refusalOf, statusOf } from './answer.js';
import type { Bucket } from './bucket.js';

export interface S3Request {
  method: 'GET' | 'PUT' | 'DELETE';
  /** What follows the bucket's address, already encoded. */
  target: string;
  headers?: Record<string, string>;
  body?: Uint8Array | string;
}

export interface Patience {
  /** For how many seconds an outage is waited out. */
  wait: number;
  /** Abandons every request. */
  signal?: AbortSignal;
}

export const REQUESTS_AT_ONCE = 32;
const LEAST_ATTEMPTS = 3;
const LONGEST_SILENCE_MS = 10_000;

/** Signs and sends requests, a bounded number at once, and repeats those that fail for the moment. */
export class S3Client {
  private readonly limit = pLimit(REQUESTS_AT_ONCE);
  private readonly signingKeys = new Map<string, ArrayBuffer>();
  // Not fetch, which takes no private authority and cannot tell a large transfer from a silent one.
  private readonly transport: typeof http | typeof https;
  private readonly agent: http.Agent;

  constructor(
    private readonly bucket: Bucket,
    private readonly patience: Patience,
  ) {
    this.transport = bucket.url.startsWith('https:') ? https : http;
    this.agent = new this.transport.Agent({ keepAlive: true, ca: bucket.authority });
    if (patience.signal) setMaxListeners(0, patience.signal);
  }

  send(request: S3Request, wait = this.patience.wait): Promise<Answer> {
    return this.limit(() => this.persist(request, wait));
  }

  refusal(answer: Answer): ServiceError {
    return this.fault(refusalOf(answer, this.bucket));
  }

  private fault(why: string): ServiceError {
    return new ServiceError(`--cache ${this.bucket.location}: ${why}`);
  }

  private async persist(request: S3Request, wait: number): Promise<Answer> {
    const { signal } = this.patience;
    const { origin } = new URL(this.bucket.url);
    const deadline = performance.now() + wait * 1000;
    for (let attempt = 1; ; attempt++) {
      signal?.throwIfAborted();
      let trouble: string;
      try {
        const answer = await this.exchange(request);
        if (!isTemporary(answer)) return answer;
        trouble = `keeps failing (${statusOf(answer)}). Try again later, or with a longer --wait.`;
      } catch (error) {
        if (isUntrusted(error)) {
          throw this.fault(`${origin} is not trusted (${messageOf(error)}). Name its authority in AWS_CA_BUNDLE.`);
        }
        trouble = `cannot be reached (${messageOf(error)}). Check that it is up, and AWS_ENDPOINT_URL and AWS_REGION.`;
      }
      if (attempt >= LEAST_ATTEMPTS && performance.now() >= deadline) throw this.fault(`${origin} ${trouble}`);
      // At random, so that throttled requests do not all return together.
      await sleep(Math.min(50 * 2 ** attempt, 4000) * (0.5 + Math.random() / 2), undefined, { signal });
    }
  }

  private async exchange({ method, target, headers, body }: S3Request): Promise<Answer> {
    const { credentials, region } = this.bucket;
    const url = `${this.bucket.url}${target}`;
    const signer = new AwsV4Signer({
      ...credentials,
      service: 's3',
      region,
      method,
      url,
      headers,
      cache: this.signingKeys,
    });
    const signed = Object.fromEntries((await signer.sign()).headers);
    const timeout = Math.min(LONGEST_SILENCE_MS, this.patience.wait * 1000);
    const options = { method, headers: signed, agent: this.agent, timeout, signal: this.patience.signal };
    return new Promise((resolve, reject) => {
      const request = this.transport.request(url, options, (response) => {
        const { statusCode: status = 0, headers } = response;
        response.toArray().then((chunks) => resolve({ status, headers, body: Buffer.concat(chunks) }), reject);
      });
      request.on('timeout', () => request.destroy(new Error(`no answer in ${timeout / 1000} s`)));
      request.on('error', reject).end(body);
    });
  }
}
