import type { Content, Store, StoredFile } from '../store.js';
import { type Answer, elementsIn, errorCodeOf, textIn } from './answer.js';
import type { Bucket } from './bucket.js';
import { type Patience, S3Client, type S3Request } from './client.js';

/** A touch is a write, which costs about twelve reads. So the time of last use is only kept to the day. */
const TOUCH_AFTER_MS = 24 * 60 * 60 * 1000;

const encode = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** Files as a bucket's objects. A put is atomic as it is: S3 shows an object whole or not at all. */
export class S3Store implements Store {
  private readonly client: S3Client;
  /** The paths whose last read showed that they need no touch. */
  private readonly fresh = new Set<string>();

  constructor(
    private readonly bucket: Bucket,
    patience: Patience,
  ) {
    this.client = new S3Client(bucket, patience);
  }

  /** Finds out at once whether the bucket can be used: a wrong address is no outage to wait out. */
  async check(): Promise<void> {
    await this.page('absent', undefined, 0);
  }

  async get(path: string): Promise<Uint8Array | undefined> {
    const answer = await this.client.send({ method: 'GET', target: this.targetOf(path) });
    if (isAbsent(answer)) return undefined;
    const { headers, body } = this.accepted(answer);
    if (Date.now() - Date.parse(`${headers['last-modified']}`) < TOUCH_AFTER_MS) this.fresh.add(path);
    return body;
  }

  async put(path: string, content: Content): Promise<void> {
    const body = Array.isArray(content) ? Buffer.concat(content) : content;
    this.accepted(await this.client.send({ method: 'PUT', target: this.targetOf(path), body }));
  }

  async touch(path: string): Promise<void> {
    if (this.fresh.delete(path)) return;
    const target = this.targetOf(path);
    // Only a copy onto itself changes an object's date. A refusal is ignored: the cache is still good to read.
    const headers = {
      'x-amz-copy-source': `/${this.bucket.name}${target}`,
      'x-amz-metadata-directive': 'REPLACE',
      // rclone's server takes the date from here, and otherwise keeps the old one.
      'x-amz-meta-mtime': `${Date.now() / 1000}`,
    };
    await this.client.send({ method: 'PUT', target, headers }, 0).catch(() => {});
  }

  async list(folder: string): Promise<StoredFile[]> {
    const files: StoredFile[] = [];
    let token: string | undefined;
    do {
      const page = await this.page(folder, token);
      for (const object of elementsIn(page, 'Contents')) {
        const [key, size, date] = ['Key', 'Size', 'LastModified'].map((name) => `${textIn(object, name)}`);
        // Consoles and copying tools stand an empty object in for a folder.
        if (key.endsWith('/')) continue;
        files.push({ path: key.slice(this.bucket.prefix.length), bytes: Number(size), used: Date.parse(date) });
      }
      token = nextToken(page);
    } while (token);
    return files;
  }

  async remove(path: string): Promise<void> {
    const answer = await this.client.send({ method: 'DELETE', target: this.targetOf(path) });
    if (!isAbsent(answer)) this.accepted(answer);
  }

  private async page(folder: string, token?: string, wait?: number): Promise<string> {
    const query = `list-type=2&prefix=${encode(`${this.bucket.prefix}${folder}/`)}`;
    const request: S3Request = {
      method: 'GET',
      target: `/?${query}${token ? `&continuation-token=${encode(token)}` : ''}`,
    };
    const answer = this.accepted(await this.client.send(request, wait));
    const page = answer.body.toString();
    // Part of a listing must never pass for the whole, or gc would take the results that it did not see for debris.
    const isCut = textIn(page, 'IsTruncated') === 'true' && !nextToken(page);
    if (isCut || !page.includes('</ListBucketResult>')) throw this.client.refusal(answer);
    return page;
  }

  private targetOf(path: string): string {
    return `/${`${this.bucket.prefix}${path}`.split('/').map(encode).join('/')}`;
  }

  private accepted(answer: Answer): Answer {
    if (answer.status >= 300) throw this.client.refusal(answer);
    return answer;
  }
}

const isAbsent = (answer: Answer) => answer.status === 404 && errorCodeOf(answer) !== 'NoSuchBucket';

const nextToken = (page: string) =>
  textIn(page, 'IsTruncated') === 'true' ? textIn(page, 'NextContinuationToken') : undefined;
