import { crc32, inflateRawSync } from 'node:zlib';
import { InputError } from '../errors.js';
import { LIMITS, MEGABYTE } from './grid.js';

const DEFLATED = 8;

/** The workbook library checks no checksum, so it would misread a damaged entry, or unpack it for ever. */
export function checkZip(bytes: Buffer, file: string): void {
  const end = bytes.lastIndexOf('PK\x05\x06');
  if (end < 0) throw new Error('it is cut short');
  const entries: number[] = [];
  for (let at = bytes.readUInt32LE(end + 16); entries.length < bytes.readUInt16LE(end + 8); ) {
    if (bytes.readUInt32LE(at) !== 0x02014b50) throw new Error('its list of contents is damaged');
    entries.push(at);
    at += 46 + bytes.readUInt16LE(at + 28) + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
  }
  if (entries.reduce((size, at) => size + bytes.readUInt32LE(at + 24), 0) > LIMITS.unpackedBytes) {
    const limit = LIMITS.unpackedBytes / MEGABYTE;
    throw new InputError(`${file} unpacks to more than the limit of ${limit} MB. Save the one sheet as CSV.`);
  }
  for (const at of entries) {
    const [checksum, packed, size, header] = [16, 20, 24, 42].map((field) => bytes.readUInt32LE(at + field));
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const stored = bytes.subarray(start, start + packed);
    const isDeflated = bytes.readUInt16LE(header + 8) === DEFLATED && packed > 0;
    const content = isDeflated ? inflateRawSync(stored, { maxOutputLength: size + 1 }) : stored;
    // An entry's own header may leave its size as zero, or as all ones.
    const agrees = [0, size, 0xffffffff].includes(bytes.readUInt32LE(header + 22));
    if (!agrees || content.length !== size || crc32(content) !== checksum) throw new Error('a part of it is damaged');
  }
}
