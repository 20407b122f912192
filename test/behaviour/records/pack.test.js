import { array, asarray, dtype, frombuffer, ma, NDArray, pack, unpack } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const READING = dtype(
  [
    ['flag', 'u1'],
    ['time', '<i8'],
    ['temp', '>f4', [2]],
    ['port', '>u2'],
  ],
  { align: true },
);

function sample(rows) {
  const bytes = new DataView(new ArrayBuffer(32 * rows));
  const [flag, time] = [new Uint8Array(rows), new BigInt64Array(rows)];
  const [temp, port] = [new Float32Array(2 * rows), new Uint16Array(rows)];
  for (let i = 0; i < rows; i++) {
    bytes.setUint8(32 * i, (flag[i] = i % 251));
    bytes.setBigInt64(32 * i + 8, (time[i] = BigInt(-i) << 33n), true);
    bytes.setFloat32(32 * i + 16, (temp[2 * i] = i / 8));
    bytes.setFloat32(32 * i + 20, (temp[2 * i + 1] = -i));
    bytes.setUint16(32 * i + 24, (port[i] = i % 65_521));
  }
  return {
    bytes: Buffer.from(bytes.buffer),
    columns: { flag, time, temp: asarray(temp).reshape([rows, 2]), port },
  };
}

describe.each([0, 1, 70_001])('%i records', (rows) => {
  const { bytes, columns } = sample(rows);

  test('pack gives the bytes that a DataView writes, with zeros in the padding', () => {
    expect(bytes.equals(pack(columns, READING).tobytes())).toBe(true);
    const used = Buffer.alloc(bytes.length, 0xff);
    pack(columns, READING, { out: frombuffer(used, { dtype: READING }) });
    expect(bytes.equals(used)).toBe(true);
  });

  test('unpack gives contiguous columns in the host order', () => {
    const unpacked = unpack(frombuffer(bytes, { dtype: READING }));
    expect(Object.keys(unpacked)).toEqual(READING.names);
    for (const [name, column] of Object.entries(unpacked)) {
      expect([column.dtype.isnative, column.flags.cContiguous]).toEqual([true, true]);
      expect(Buffer.compare(column.tobytes(), asarray(columns[name]).tobytes())).toBe(0);
    }
  });
});

test.each([
  [{ a: [1, 2] }, 'FIELD', "field 'b'"],
  [{ a: [1, 2], b: [1, 2], c: [1, 2] }, 'FIELD', "'c'"],
  [{ a: [1, 2], b: [1] }, 'SHAPE', "field 'b'"],
  [{ a: [1, 256], b: [1, 2] }, 'VALUE', "field 'a': at [1]: 256"],
  [{ a: Int16Array.of(1, -1), b: [1, 2] }, 'VALUE', "field 'a': at [1]: -1"],
  [{ a: Float64Array.of(NaN, 1), b: [1, 2] }, 'VALUE', "field 'a': at [0]: NaN"],
  [{ a: [1.5, 1], b: [1, 2] }, 'VALUE', "field 'a': at [0]: 1.5"],
  [{ a: [1, 2], b: [1, 1e6] }, 'VALUE', "field 'b': at [1]: 1000000"],
  [{ a: [1, 2], b: [1, null] }, 'MASKED', ''],
])('pack refuses %o and leaves out unchanged', (columns, topic, text) => {
  const spec = { a: 'u1', b: 'f2' };
  const out = array(
    [
      [7, 7],
      [7, 7],
    ],
    { dtype: spec },
  );
  const before = out.tolist();
  expect(() => pack(columns, spec, { out })).toThrow(coded(RangeError, topic, text));
  expect(out.tolist()).toEqual(before);
});

test('masks survive both ways, and masked values need not fit', () => {
  const a = ma.array([1, 1e9], { mask: [0, 1] });
  const records = pack({ a, b: [null, 2] }, { a: 'u1', b: '>i2' });
  expect(records.tolist()).toEqual([
    { a: 1, b: null },
    { a: null, b: 2 },
  ]);
  expect(unpack(records).b.tolist()).toEqual([null, 2]);
});

test('columns may be views of the records that they are packed into', () => {
  const out = array(
    [
      [1, 2],
      [3, 4],
    ],
    { dtype: 'i4,i4' },
  );
  pack({ f0: out.field('f1'), f1: out.field('f0') }, out.dtype, { out });
  expect(out.view('i4').tolist()).toEqual([2, 1, 4, 3]);
});

test('unpack takes some fields, and arrays to write them to', () => {
  const records = array([[1, 2, 300]], { dtype: 'i4,i4,i4' });
  const f1 = new NDArray(1, { dtype: 'f4' });
  const columns = unpack(records, { fields: ['f1', 'f0'], out: { f1 } });
  expect([Object.keys(columns), columns.f1 === f1, f1.tolist()]).toEqual([['f1', 'f0'], true, [2]]);
  const out = { f2: new NDArray(1, { dtype: 'u1' }) };
  expect(() => unpack(records, { out })).toThrow(
    coded(RangeError, 'VALUE', "field 'f2': at [0]: 300"),
  );
});

test.each([
  ['u4', ['2024-01-01'], 'M8[ms]'],
  ['u2', [70_000n], 'm8[s]'],
  ['f4', ['1e40'], null],
  ['f8', ['1e400'], null],
  ['c8', ['1+1e40j'], 'U'],
  ['f4', ['1e40'], 'S'],
  ['float8_e4m3fn', ['500'], 'T'],
  ['U', ['abc'], null],
  ['S', ['abc'], null],
  ['V2', ['ab'], 'U'],
  ['V2', ['abc'], 'T'],
])('a field of %s refuses %s of dtype %s', (field, values, spec) => {
  const x = spec ? array(values, { dtype: spec }) : values;
  expect(() => pack({ x }, { x: field })).toThrow(coded(RangeError, 'VALUE', /field 'x'.*fit/));
});

test('times and text that fit are packed', () => {
  const columns = { t: array([7n, 8n], { dtype: 'M8[s]' }), x: ['-inf', '0.5'], s: ['', ''] };
  expect(pack(columns, { t: 'u1', x: 'f4', s: 'U' }).tolist()).toEqual([
    { t: 7, x: -Infinity, s: '' },
    { t: 8, x: 0.5, s: '' },
  ]);
});

test('unpack refuses a time whose count does not fit out', () => {
  const records = array([{ t: '2024-01-01' }], { dtype: { t: 'M8[ms]' } });
  const out = { t: array([0], { dtype: 'i4' }) };
  expect(() => unpack(records, { out })).toThrow(coded(RangeError, 'VALUE', 'fit'));
});

test('a column may lie in the padding of out', () => {
  const records = array([{ x: 1, y: 10 }], { dtype: { x: 'f8', y: 'f8' } });
  const out = records.fields(['x']);
  pack({ x: records.field('y') }, out.dtype, { out });
  expect(records.tolist()).toEqual([{ x: 10, y: 0 }]);
});
