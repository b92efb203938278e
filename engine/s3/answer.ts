import type { IncomingHttpHeaders } from 'node:http';
import type { Bucket } from './bucket.js';

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** The content of each element with this name. S3's documents are flat enough to need no parser. */
export const elementsIn = (xml: string, name: string): string[] =>
  [...xml.matchAll(new RegExp(`<${name}>(.*?)</${name}>`, 'gs'))].map(([, content]) => content);

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export const textIn = (xml: string, name: string): string | undefined =>
  elementsIn(xml, name)[0]?.replace(/&(#?)(\w+);/g, (_, numeric, entity) =>
    numeric ? String.fromCodePoint(Number(`0${entity}`)) : ENTITIES[entity],
  );

/** Only the code is ever shown: the rest of an error document can repeat the request, with its token. */
export const errorCodeOf = ({ body }: Answer): string | undefined =>
  textIn(body.toString(), 'Code')?.match(/^\w+$/)?.[0];

export const statusOf = (answer: Answer): string => `${answer.status} ${errorCodeOf(answer) ?? ''}`.trim();

const TEMPORARY = ['RequestTimeout', 'SlowDown', 'IncompleteBody', 'OperationAborted'];

export const isTemporary = (answer: Answer): boolean =>
  (answer.status >= 500 && answer.status !== 501) ||
  [408, 429].includes(answer.status) ||
  (answer.status >= 400 && TEMPORARY.includes(`${errorCodeOf(answer)}`));

/** The cause and the remedy, for an answer that asking again would not change. */
export function refusalOf(answer: Answer, { name, url, region }: Bucket): string {
  const code = errorCodeOf(answer);
  const { origin } = new URL(url);
  const home = answer.headers['x-amz-bucket-region'] ?? textIn(answer.body.toString(), 'Region');
  if (code === 'NoSuchBucket') return `there is no bucket "${name}" at ${origin}. Create it, or correct the name.`;
  if (home && home !== region) return `the bucket is in ${home}, not ${region}. Set AWS_REGION=${home}.`;
  if (code === 'PermanentRedirect' || code === 'AuthorizationHeaderMalformed') {
    return `the bucket is not in ${region} (${code}). Set AWS_REGION to its region.`;
  }
  if (code === 'RequestTimeTooSkewed') return `this machine's clock is too far from that of ${origin}. Set it right.`;
  if (/Token|InvalidAccessKeyId|SignatureDoesNotMatch/.test(`${code}`)) {
    return `the credentials were refused (${code}). Check AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_SESSION_TOKEN.`;
  }
  if (answer.status === 403) {
    return `access is denied (${statusOf(answer)}). Allow s3:ListBucket, s3:GetObject, s3:PutObject and s3:DeleteObject.`;
  }
  return `${origin} gave an unexpected answer (${statusOf(answer)}). Check that AWS_ENDPOINT_URL names an S3 service.`;
}
