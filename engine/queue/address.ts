import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { InputError } from '../../errors.js';
import { authorityIn, type Environment } from '../service.js';

export interface RedisAddress {
  /** Without the user or the password, for messages. */
  shown: string;
  options: { host: string; port: number; db: number; username?: string; password?: string; tls?: ConnectionOptions };
}

/** Credentials in the URL come before those in the environment. */
export function redisAt(location: string, env: Environment): RedisAddress {
  // It is not repeated, since it may hold a password.
  const malformed = new InputError(
    '--queue: expected redis://host:port/database, or rediss:// for TLS. ' +
      'Give a password in REDIS_PASSWORD, or percent-encode it.',
  );
  const url = URL.parse(location);
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol)) throw malformed;
  if (!/^\/?\d*$/.test(`${url.pathname}${url.search}${url.hash}`)) throw malformed;
  const decoded = (text: string) => {
    try {
      return decodeURIComponent(text);
    } catch {
      throw malformed;
    }
  };
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = () => ({ ca: authorityIn(env, 'REDIS_CA_BUNDLE'), servername: isIP(host) ? undefined : host });
  return {
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decoded(url.username) || env.REDIS_USERNAME || undefined,
      password: decoded(url.password) || env.REDIS_PASSWORD || undefined,
      tls: url.protocol === 'rediss:' ? secure() : undefined,
    },
  };
}
