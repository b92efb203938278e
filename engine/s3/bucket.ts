import { InputError } from '../../errors.js';
import { authorityIn, type Environment } from '../service.js';

export interface Bucket {
  /** As the user wrote it, for messages. */
  location: string;
  name: string;
  /** Empty, or ending in a slash. */
  prefix: string;
  /** An object's address is this, a slash and its key. */
  url: string;
  region: string;
  credentials: { accessKeyId: string; secretAccessKey: string; sessionToken?: string };
  authority?: Buffer;
}

/** Where s3://bucket/prefix is, by the variables that AWS's own tools read. Nothing is looked up anywhere else. */
export function bucketAt(location: string, env: Environment): Bucket {
  const [, name, path = ''] = /^s3:\/\/([a-z0-9][\w.-]*)(\/.*)?$/.exec(location) ?? [];
  const folders = path.split('/').filter(Boolean);
  if (!name || folders.some((folder) => /^\.\.?$/.test(folder))) {
    // It is not repeated, since it may hold keys.
    throw new InputError('--cache: expected s3://bucket or s3://bucket/prefix, with the keys in the environment.');
  }
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1';
  if (!/^[\w-]+$/.test(region))
    throw new InputError(`AWS_REGION: "${region}" is no region. Give one such as eu-west-1.`);
  const endpoint = endpointIn(env);
  return {
    location,
    name,
    prefix: folders.map((folder) => `${folder}/`).join(''),
    url: endpoint ? `${endpoint}/${name}` : amazonUrl(name, region),
    region,
    credentials: credentialsIn(env, location),
    authority: authorityIn(env, 'AWS_CA_BUNDLE'),
  };
}

function amazonUrl(name: string, region: string): string {
  const host = `s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`;
  // Amazon's certificate covers one more label, so a name with a dot goes in the path.
  return /^[a-z0-9-]+$/.test(name) ? `https://${name}.${host}` : `https://${host}/${name}`;
}

function endpointIn(env: Environment): string | undefined {
  const variable = ['AWS_ENDPOINT_URL_S3', 'AWS_ENDPOINT_URL'].find((name) => env[name]);
  if (!variable) return undefined;
  const url = URL.parse(`${env[variable]}`);
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) {
    return `${url.origin}${url.pathname}`.replace(/\/+$/, '');
  }
  throw new InputError(
    `${variable}: expected an address such as https://storage.example.org:9000, with no keys in it.`,
  );
}

function credentialsIn(env: Environment, location: string): Bucket['credentials'] {
  const [accessKeyId, secretAccessKey, sessionToken] = ['ACCESS_KEY_ID', 'SECRET_ACCESS_KEY', 'SESSION_TOKEN'].map(
    (name) => {
      const value = env[`AWS_${name}`]?.trim() ?? '';
      // Node's own complaint about such a header would quote it.
      if (/[^ -~]/.test(value))
        throw new InputError(`AWS_${name} holds a line break or a stray character. Set it again.`);
      return value;
    },
  );
  if (accessKeyId && secretAccessKey) return { accessKeyId, secretAccessKey, sessionToken: sessionToken || undefined };
  throw new InputError(
    `--cache ${location}: there are no credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.`,
  );
}
