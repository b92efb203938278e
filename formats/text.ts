import { isUtf8 } from 'node:buffer';
import { InputError } from '../errors.js';

/** What the byte-order mark says; without one, UTF-8 if it is valid, and otherwise unknown. */
export function encodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** With every line ending as \n. An unknown encoding is taken for Windows-1252. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const text = new TextDecoder(encodingOf(bytes) ?? 'windows-1252').decode(bytes);
  if (text.includes('\0')) throw new InputError(`${file} is not a text file. Save it as UTF-8 text.`);
  return text.replace(/\r\n?/g, '\n');
}
