import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { array, frombuffer, ma, zeros } from 'ndmask';
import { fromArrow, toArrow } from 'ndmask/arrow';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

const listed = (value) => (value instanceof arrow.Vector ? Array.from(value, listed) : value);

test.each(['?', 'i1', 'u2', 'i8', 'f2', 'bfloat16', 'f8', 'U3', 'T'])(
  'apache-arrow reads the elements of %s, in any layout',
  (dtype) => {
    const rows = fc.array(fc.tuple(...Array(3).fill(fc.option(fc.nat(2)))), { size: 'medium' });
    const layouts = fc.constantFrom(...Object.keys(LAYOUTS));
    const holds = (values, layout) => {
      const a = ma.array(values, { dtype: 'i1' }).reshape([values.length, 3]).astype(dtype);
      expect(listed(toArrow(inLayout(a, layout)))).toEqual(a.tolist());
    };
    fc.assert(fc.property(rows, layouts, holds), { seed: 1, numRuns: 25 });
  },
);

test('any byte but zero is a true flag', () => {
  const flags = frombuffer(Uint8Array.of(2, 0, 255), { dtype: '?' });
  expect([...toArrow(flags)]).toEqual([true, false, true]);
});

describe('times', () => {
  test.each([
    ['M8[Y]', 'Date32<DAY>', 365],
    ['M8[W]', 'Date32<DAY>', 7],
    ['>M8[D]', 'Date32<DAY>', 1],
    ['M8[h]', 'Timestamp<SECOND>', 3600n],
    ['M8[10ms]', 'Timestamp<MILLISECOND>', 10n],
    ['>M8[ns]', 'Timestamp<NANOSECOND>', 1n],
    ['m8[D]', 'Duration<SECOND>', 86_400n],
    ['m8[us]', 'Duration<MICROSECOND>', 1n],
  ])('%s becomes %s, and NaT null', (dtype, type, count) => {
    const vector = toArrow(array([1n, 'NaT'], { dtype }));
    expect([String(vector.type), vector.data[0].values[0]]).toEqual([type, count]);
    expect([vector.nullCount, vector.isValid(1)]).toEqual([1, false]);
  });

  test('a time zone comes back', () => {
    const zoned = arrow.vectorFromArray([0, 1], new arrow.TimestampMillisecond('Asia/Tokyo'));
    const records = fromArrow(new arrow.Table({ at: zoned }));
    expect(toArrow(records.field('at').index('1:')).type.timezone).toBe('Asia/Tokyo');
  });

  test.each(['M8[D]', 'M8[Y]', 'm8[W]'])(
    'a count of %s too large throws, unless masked',
    (dtype) => {
      const far = array([2n ** 60n, 0n], { dtype });
      expect(() => toArrow(far)).toThrow(coded(RangeError, 'VALUE', 'at [0]'));
      expect(toArrow(ma.array(far, { mask: [true, false] })).nullCount).toBe(1);
    },
  );
});

describe('memory', () => {
  test('packed values are shared, from any offset', () => {
    const a = ma.array([1, 2, null, 4]);
    const [vector, table] = [toArrow(a.index('1:')), toArrow({ a })];
    a.set([1], 20);
    expect([...vector]).toEqual([20, null, 4]);
    expect(table.get(1).a).toBe(20);
  });

  test.each(['?', 'i4', '>f8', 'bfloat16', 'M8[s]', 'M8[h]', 'M8[D]', 'U2', 'S2', 'T', 'V8'])(
    'a copy of %s holds no trace of a masked value',
    (dtype) => {
      const bytesWith = (hidden) => {
        const data = array([1n, hidden, 1n]).astype(dtype);
        const x = ma.array(data, { mask: [false, true, false] });
        return arrow.tableToIPC(toArrow({ x }, { copy: true }));
      };
      expect(bytesWith(42n)).toEqual(bytesWith(0n));
    },
  );
});

describe('tables', () => {
  test('records give a column for each field, and axes give lists', () => {
    const records = ma.array(zeros([1, 2], { dtype: { id: '>u2', at: { xy: ['f4', [2]] } } }));
    records.field('id').set([0, 1], ma.masked);
    const table = toArrow(records);
    expect(listed(table.getChild('id'))).toEqual([[0, null]]);
    expect(fromArrow(table).field('at').field('xy').shape).toEqual([1, 2, 2]);
  });

  test('columns may be lists or typed arrays, under any name', () => {
    const table = toArrow({ ['__proto__']: [1, null], '': Uint8Array.of(3, 4) });
    expect(table.schema.names).toEqual(['__proto__', '']);
    expect([...table.getChildAt(0), ...table.getChildAt(1)]).toEqual([1, null, 3, 4]);
    expect(toArrow({}).numRows).toBe(0);
  });
});

test.each([
  ['complex numbers', zeros(1, { dtype: 'c8' }), TypeError, 'DTYPE', 'two columns'],
  ['longdouble', zeros(1, { dtype: 'longdouble' }), TypeError, 'DTYPE', 'astype'],
  ['picoseconds', zeros(1, { dtype: 'M8[ps]' }), TypeError, 'DTYPE', 'unit'],
  ['a duration in months', zeros(1, { dtype: 'm8[M]' }), TypeError, 'DTYPE', 'unit'],
  ['mixed objects', array(['a', 1], { dtype: 'O' }), TypeError, 'DTYPE', 'at [1]'],
  ['a lone surrogate', array(['\uD800'], { dtype: 'T' }), RangeError, 'VALUE', 'surrogate'],
  ['a single value', array(1), RangeError, 'SHAPE', 'axis'],
  ['columns of two lengths', { a: [1], b: [1, 2] }, RangeError, 'SHAPE', "field 'b'"],
])('toArrow refuses %s', (_, input, ...error) => {
  expect(() => toArrow(input)).toThrow(coded(...error));
});
