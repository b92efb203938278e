import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeArrow, encodeArrow } from '../../formats/arrow.js';

const frames = fc.nat(40).chain((length) => {
  const size = { minLength: length, maxLength: length };
  const column = fc.oneof(fc.float32Array({ ...size, noNaN: true }), fc.float64Array({ ...size, noNaN: true }));
  const text = fc.string({ unit: 'grapheme', maxLength: 600, size: 'max' });
  return fc
    .tuple(fc.array(fc.tuple(fc.string({ unit: 'grapheme' }), column), { minLength: 1, maxLength: 30 }), text)
    .map(([named, description]) => ({
      columns: named.map(([, values]) => values),
      names: named.map(([name], i) => `${name}${i}.`),
      description,
    }));
});

const always = (check) => fc.assert(fc.property(frames, check), { seed: 1, numRuns: 40 });

it('writes files that apache-arrow reads, by their footer and as a stream', () => {
  always((frame) => {
    const file = Buffer.concat(encodeArrow(frame));
    for (const bytes of [file, file.subarray(8)]) {
      const [{ schema, data }] = arrow.RecordBatchReader.from(new Uint8Array(bytes)).readAll();
      expect({
        columns: data.children.map((child) => child.values.slice(0, child.length)),
        names: schema.fields.map(({ name }) => name),
        description: schema.metadata.get('keelson'),
      }).toEqual(frame);
    }
  });
});

it('reads the files that apache-arrow writes', () => {
  always((frame) => {
    const children = frame.columns.map((data) =>
      arrow.makeData({ type: data instanceof Float32Array ? new arrow.Float32() : new arrow.Float64(), data }),
    );
    const fields = children.map(({ type }, i) => new arrow.Field(frame.names[i], type, false));
    const batch = new arrow.RecordBatch(
      new arrow.Schema(fields, new Map([['keelson', frame.description]])),
      arrow.makeData({ type: new arrow.Struct(fields), length: frame.columns[0].length, children }),
    );
    expect(decodeArrow(arrow.RecordBatchFileWriter.writeAll([batch]).toUint8Array(true))).toEqual(frame);
  });
});

it('reads its own files back, wherever their bytes start', () => {
  always((frame) => {
    const file = Buffer.concat([Buffer.alloc(3), ...encodeArrow(frame)]).subarray(3);
    expect(decodeArrow(file)).toEqual(frame);
  });
});

it('copies no column on the way out, and takes a view of a longer array as it is', () => {
  const column = Float64Array.of(1, 2, 3, 4).subarray(1, 3);
  const pieces = encodeArrow({ columns: [column, column], names: ['a', 'b'], description: '' });
  expect(pieces.filter(({ buffer }) => buffer === column.buffer)).toHaveLength(2);
  expect(decodeArrow(Buffer.concat(pieces)).columns).toEqual([Float64Array.of(2, 3), Float64Array.of(2, 3)]);
});
