import { isUtf8 } from 'node:buffer';
import { InputError } from '../errors.js';

/** What the byte-order mark or UTF-16's zero bytes say; otherwise UTF-8 if it is valid, and otherwise unknown. */
export function encodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] && bytes[1] === 0 && bytes[2] && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] && bytes[2] === 0 && bytes[3]) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** UTF-8 with a stray byte or two, all of whose other accents a code page would garble. */
function isNearlyUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, 2 ** 20));
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  return text.startsWith('\ufeff') || count(/[\x80-\ufffc]/g) > count(/\ufffd/g);
}

/** With every line ending as \n. `codePage` serves a file that is not Unicode. */
export function decodeText(bytes: Uint8Array, file: string, codePage?: string): string {
  const encoding = encodingOf(bytes);
  const decoder = new TextDecoder(encoding ?? codePage ?? (isNearlyUtf8(bytes) ? 'utf-8' : 'windows-1252'));
  // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, which has no euro sign, dashes or curly quotes.
  const text = decoder.decode(bytes, { stream: !encoding }) + decoder.decode();
  if (text.includes('\0')) throw new InputError(`${file} is not a text file. Save it as UTF-8 text.`);
  // DOS programs end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\r\n|\r\n?/g, '\n');
}
