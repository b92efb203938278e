import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { rawArtifact } from '../../engine/artifact.js';
import { ifPresent } from '../../engine/folder-store.js';
import { Ref, type Unread } from '../../engine/graph.js';
import { InputError } from '../../errors.js';
import { LIMITS, MEGABYTE, type Piece } from '../../formats/grid.js';
import { type Cut, cutsOf, PIECE_BYTES } from '../../formats/pieces.js';

export const MAX_STREAMED_BYTES = 20 * 1024 * MEGABYTE;

export interface FilePiece {
  ref: Ref<Uint8Array>;
  /** Absent where it is the whole file. */
  piece?: Piece;
}

/** An input that may be too large to hold. It is read again when it is needed, and must not change meanwhile. */
export class DiskFile implements Unread {
  readonly size: number;
  readonly sha256: string;
  readonly id: string;
  private readonly stats: Stats;
  private cut?: Promise<FilePiece[]>;

  constructor(
    readonly path: string,
    private readonly pieceBytes = PIECE_BYTES,
  ) {
    const handle = openSync(path, 'r');
    this.stats = fstatSync(handle);
    closeSync(handle);
    this.size = this.stats.size;
    const hash = createHash('sha256');
    for (const block of this.blocks()) hash.update(block);
    this.sha256 = hash.digest('hex');
    this.id = `${this.sha256}.bin`;
  }

  read(start: number, end: number, into = Buffer.allocUnsafe(Math.min(end, this.size) - start)): Buffer {
    const changed = () => new InputError(`${this.path} changed during the run. Run the study again.`);
    const handle = ifPresent(() => openSync(this.path, 'r'));
    if (handle === undefined) throw changed();
    try {
      const wanted = Math.min(end, this.size) - start;
      const length = readSync(handle, into, 0, wanted, start);
      const { size, mtimeMs } = fstatSync(handle);
      if (length < wanted || size !== this.size || mtimeMs !== this.stats.mtimeMs) throw changed();
      return into.subarray(0, length);
    } finally {
      closeSync(handle);
    }
  }

  /** Each block is overwritten by the next. */
  *blocks(): Iterable<Buffer> {
    const block = Buffer.allocUnsafe(Math.min(this.size, MEGABYTE));
    for (let start = 0; start < this.size; start += block.length) yield this.read(start, start + block.length, block);
  }

  load(): Uint8Array {
    return this.join([[0, this.size]]);
  }

  /** Each reads as a file of this kind with some of its rows. A file that cannot be cut is its own only part. */
  async parts(): Promise<{ load(): Uint8Array; piece?: Piece }[]> {
    const cuts = await cutsOf(this, this.pieceBytes);
    if (cuts.length === 0) return [{ load: () => this.load() }];
    return cuts.map(({ ranges, piece }) => ({ load: () => this.join(ranges), piece }));
  }

  /** The parts as artifacts, or none for a file that is read whole. */
  pieces(): Promise<FilePiece[]> {
    this.cut ??= this.parts().then((parts) =>
      parts.flatMap(({ load, piece }) => (piece ? { ref: new Ref({ id: rawArtifact(load()).id, load }), piece } : [])),
    );
    return this.cut;
  }

  private join(ranges: Cut['ranges']): Buffer {
    const length = ranges.reduce((sum, [start, end]) => sum + end - start, 0);
    if (length > LIMITS.fileBytes) {
      throw new InputError(
        `${this.path} cannot be read in pieces within the limit of ${LIMITS.fileBytes / MEGABYTE} MB. ` +
          'Save it as plain CSV, or as Parquet with smaller row groups.',
      );
    }
    const joined = Buffer.allocUnsafe(length);
    let filled = 0;
    for (const [start, end] of ranges) filled += this.read(start, end, joined.subarray(filled)).length;
    return joined;
  }
}

export async function piecesOf(ref: Ref<Uint8Array>): Promise<FilePiece[]> {
  const pieces = ref.source instanceof DiskFile ? await ref.source.pieces() : [];
  return pieces.length > 0 ? pieces : [{ ref }];
}
