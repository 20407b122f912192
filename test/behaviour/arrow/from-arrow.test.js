import { createRequire } from 'node:module';

import * as arrow from 'apache-arrow';
import { ma } from 'ndmask';
import { fromArrow, toArrow } from 'ndmask/arrow';
import { describe, expect, test } from 'vitest';

import { readJson } from '../../../scripts/support/project.js';
import { coded } from '../../support/errors.js';

const pyarrow = readJson('test/fixtures/arrow_ipc.json');
const table = arrow.tableFromIPC(Buffer.from(pyarrow.stream, 'base64'));

const counted = (a) => ('mM'.includes(a.dtype.kind) ? a.astype('int64') : a);
const valuesOf = (a) => JSON.parse(JSON.stringify(counted(a)));
const vectorOf = (props) => arrow.makeVector(arrow.makeData(props));

describe.each(pyarrow.columns)("pyarrow's $name", ({ name, dtype, values }) => {
  const vector = table.getChild(name);

  test('has its dtype and values, as a vector and as a field', () => {
    for (const column of [fromArrow(vector), fromArrow(table.select([name])).field(name)]) {
      expect(String(column.dtype)).toBe(dtype);
      expect(valuesOf(column)).toEqual(values);
    }
  });

  test('may be sliced within bytes and across chunks, and twice', () => {
    for (const start of [1, 7, 8, 12, 14]) {
      for (const end of [start, start + 2, values.length]) {
        const [slice, expected] = [vector.slice(start, end), values.slice(start, end)];
        expect(valuesOf(fromArrow(slice))).toEqual(expected);
        expect(valuesOf(fromArrow(slice.slice(1)))).toEqual(expected.slice(1));
      }
    }
  });

  test('survives toArrow and a file', () => {
    const bytes = arrow.tableToIPC(toArrow({ column: fromArrow(vector) }));
    const column = fromArrow(arrow.tableFromIPC(bytes)).field('column');
    expect(String(column.dtype)).toBe(dtype);
    expect(valuesOf(column)).toEqual(values);
  });
});

describe('tables', () => {
  test.each([
    ['a table', table, 0, 21],
    ['a sliced table', table.slice(3, 18), 3, 18],
    ['a batch', table.batches[1], 13, 21],
    ['a sliced batch', table.batches[0].slice(9, 12), 9, 12],
    ['a schema with no batches', new arrow.Table(table.schema), 0, 0],
  ])('%s gives records', (_, source, start, end) => {
    const records = fromArrow(source);
    expect(records.dtype.names).toEqual(pyarrow.columns.map(({ name }) => name));
    for (const { name, values } of pyarrow.columns)
      expect(valuesOf(records.field(name)), name).toEqual(values.slice(start, end));
  });

  test('a column that Arrow padded with nulls is masked there', () => {
    const [long, short] = [Int8Array.of(1, 2, 3), Float64Array.of(4)].map(arrow.makeVector);
    const flags = arrow.vectorFromArray([true]);
    const { long: _, ...last } = fromArrow(new arrow.Table({ long, short, flags })).tolist()[2];
    expect(last).toEqual({ short: null, flags: null });
  });

  test('another copy of apache-arrow serves as well', () => {
    const other = createRequire(import.meta.url)('apache-arrow');
    expect(other.Table).not.toBe(arrow.Table);
    expect(fromArrow(other.tableFromArrays({ x: [1, null] })).tolist()).toEqual([
      { x: 1 },
      { x: null },
    ]);
  });
});

describe('memory', () => {
  const holey = (data) =>
    vectorOf({ type: new arrow.Int32(), data, nullBitmap: Uint8Array.of(0b1011) });

  test('one chunk shares its values, but not its nulls', () => {
    const data = Int32Array.of(1, 2, 3, 4);
    const vector = holey(data);
    const a = fromArrow(vector.slice(1));
    a.set([0], 20);
    a.set([2], ma.masked);
    expect([...vector]).toEqual([1, 20, null, 4]);
    expect(a.base).toBe(data.buffer);
  });

  test('a list of fixed size shares too', () => {
    const data = Int32Array.of(1, 2, 3, 4);
    const type = new arrow.FixedSizeList(2, new arrow.Field('item', new arrow.Int32()));
    const a = fromArrow(vectorOf({ type, child: holey(data).data[0] }));
    data[3] = 40;
    expect(a.index(1).tolist()).toEqual([null, 40]);
  });

  test('a copy has zeros under its mask', () => {
    const vector = holey(Int32Array.of(1, 2, 3, 4));
    expect(fromArrow(vector, { copy: true }).data.tolist()).toEqual([1, 2, 0, 4]);
    expect(fromArrow(vector.concat(vector)).data.tolist()).toEqual([1, 2, 0, 4, 1, 2, 0, 4]);
    expect(fromArrow(new arrow.Table({ x: vector })).data.tolist()[2]).toEqual({ x: 0 });
  });

  test('no nulls take no mask', () => {
    expect(fromArrow(arrow.tableFromArrays({ x: [1], y: ['a'] })).field('y').mask).toBe(ma.nomask);
  });
});

describe('refusals', () => {
  const refused = arrow.tableFromIPC(Buffer.from(pyarrow.refused, 'base64'));
  test.each(refused.schema.names)('%s, by the name of its column', (name) => {
    expect(() => fromArrow(refused.select([name]))).toThrow(
      coded(TypeError, 'DTYPE', `field '${name}': no dtype holds Arrow's ${name} type`),
    );
  });

  test.each([[null], [[1]], [{ data: [] }], [{ data: 1 }], [new Uint8Array(8)], [ma.array([1])]])(
    'what is not from Arrow, %#',
    (input) => expect(() => fromArrow(input)).toThrow(coded(TypeError, 'ARGUMENT', 'Arrow Vector')),
  );

  const text = (valueOffsets, data, nullBitmap) =>
    vectorOf({ type: new arrow.Utf8(), valueOffsets, data, nullBitmap });
  const words = (...data) =>
    vectorOf({
      type: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
      data,
      dictionary: arrow.vectorFromArray(['a', 'b'], new arrow.Utf8()),
    });
  const int32 = { type: new arrow.Int32(), data: [1, 2] };

  test.each([
    ['too few values', vectorOf({ ...int32, length: 3 }), 'BUFFER'],
    ['too few flags', vectorOf({ ...int32, offset: 7, nullCount: 1, nullBitmap: [0] }), 'BUFFER'],
    ['an offset past the text', text([0, 3], [97]), 'BUFFER'],
    ['offsets that fall', text([1, 0], [97]), 'BUFFER'],
    ['bytes that are not UTF-8', text([0, 1], [0xff]), 'VALUE'],
    ['an index past a dictionary', words(0, 2), 'INDEX'],
    ['a negative index', words(0, -1), 'INDEX'],
  ])('%s', (_, vector, topic) => {
    expect(() => fromArrow(vector)).toThrow(coded(RangeError, topic));
  });

  test('but not what lies under a null', () => {
    expect(fromArrow(text([0, 1, 2], [0xff, 97], [0b10])).tolist()).toEqual([null, 'a']);
  });

  test('chunks of two types', () => {
    const mixed = vectorOf(int32).concat(arrow.makeVector(Float32Array.of(1)));
    expect(() => fromArrow(mixed)).toThrow(coded(TypeError, 'DTYPE', 'got one of float32'));
  });

  test('a name that occurs twice', () => {
    expect(() => fromArrow(table.selectAt([1, 1]))).toThrow(coded(RangeError, 'FIELD', "'bool'"));
  });
});
