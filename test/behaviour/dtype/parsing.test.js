import { inspect } from 'node:util';

import { DType, dtype } from 'ndmask';
import { describe, expect, test } from 'vitest';

import numpy from '../../fixtures/dtypes.json' with { type: 'json' };
import { coded } from '../../support/errors.js';
import { sharesLongDouble } from '../formats/support/exact.js';

// The sizes of long and of long double are the platform's.
const isPortable = ([name]) =>
  (sharesLongDouble(numpy) || !/^>?[gG]$|longdouble/.test(name)) &&
  (process.platform !== 'win32' || !/^([lL]|u?long)$/.test(name));

test.each(numpy.plain.filter(isPortable))('%s is read as in NumPy', (name, ...wanted) => {
  const dt = dtype(name);
  expect([String(dt), inspect(dt), ...numpy.plainKeys.map((key) => dt[key])]).toEqual(wanted);
});

describe.each([false, true])('with align %s', (align) => {
  const cases = numpy.compound.map(([spec, ...results]) => [spec, results[Number(align)]]);

  test.each(cases.filter(([, wanted]) => wanted?.descr === null))('%j has no descr', (spec) => {
    expect(() => dtype(spec, { align }).descr).toThrow(coded(RangeError, 'DTYPE'));
  });

  test.each(cases.filter(([, wanted]) => wanted))('%j is laid out as in NumPy', (spec, wanted) => {
    const dt = dtype(spec, { align });
    const { name, itemsize, alignment, isalignedstruct, names, shape } = dt;
    expect({
      name,
      itemsize,
      alignment,
      isalignedstruct,
      names,
      shape,
      offsets: (names ?? []).map((field) => dt.fields[field].offset),
      descr: wanted.descr && dt.descr,
      str: String(dt),
      repr: inspect(dt),
      swapped: String(dt.newbyteorder()),
    }).toEqual(wanted);
    expect(dt.newbyteorder().newbyteorder().equals(dt)).toBe(true);
  });

  test.each(cases.filter(([, wanted]) => !wanted))('%j is rejected as in NumPy', (spec) => {
    expect(() => dtype(spec, { align })).toThrow(
      expect.objectContaining({ code: expect.stringMatching(/^ERR_NDMASK_/) }),
    );
  });
});

describe('the spellings that NumPy lacks', () => {
  test('an object of dtypes lists the fields in order', () => {
    expect(String(dtype({ x: 'f4', y: { z: '>i2' } }))).toBe(
      "[('x', '<f4'), ('y', [('z', '>i2')])]",
    );
  });

  test.each([
    [Uint8ClampedArray, 'uint8'],
    [Buffer, 'uint8'],
    [BigInt64Array, 'int64'],
    [Float32Array, 'float32'],
    ['torch.long', 'int64'],
    ['torch.cfloat', 'complex64'],
    [null, 'float64'],
  ])('%o is %s', (spec, name) => {
    expect(dtype(spec)).toBe(dtype(name));
  });

  test.each(['bfloat16', '>bfloat16', 'float8_e4m3fn', 'complex32'])('%s has a str', (name) => {
    expect(dtype(dtype(name).str).equals(dtype(name))).toBe(true);
  });
});

test('equality looks at order, names, titles and offsets, and not at metadata', () => {
  const specs = [
    '<f4',
    '>f4',
    '<i4',
    'V4',
    ['f4', [1]],
    [['a', 'f4']],
    [['b', 'f4']],
    [[['title', 'a'], 'f4']],
    { names: ['a'], formats: ['f4'], itemsize: 8 },
    { names: ['a'], formats: ['f4'], offsets: [4] },
  ];
  for (const a of specs) {
    const tagged = dtype(a, { metadata: { unit: 'm' } });
    expect(specs.filter((b) => tagged.equals(dtype(b)))).toEqual([a]);
  }
});

test('a dtype cannot be changed or constructed', () => {
  const dt = dtype([['a', 'f4', [2]]]);
  for (const part of [dt, dt.names, dt.fields, dt.fields.a, dt.fields.a.dtype.shape]) {
    expect(Object.isFrozen(part)).toBe(true);
  }
  expect(() => new DType('f4')).toThrow(coded(TypeError, 'ARGUMENT', /call dtype/));
});

test('an error says where the mistake is', () => {
  expect(() => dtype([['a', [['b', 'flot32']]]])).toThrow(
    coded(TypeError, 'DTYPE', /^field 'a': field 'b': 'flot32' .* did you mean 'float32'/),
  );
  expect(() => dtype({ names: ['a'], formats: ['f4'], offset: [0] })).toThrow(
    coded(TypeError, 'OPTION', /did you mean 'offsets'/),
  );
  expect(() => dtype('f4').newbyteorder('x')).toThrow(coded(RangeError, 'ARGUMENT', /got 'x'/));
});

test('a spec that contains itself is an error', () => {
  const spec = [];
  spec.push(['a', spec]);
  expect(() => dtype(spec)).toThrow(coded(RangeError, 'DTYPE', /nests at most/));
});

test('an offset that looks like a shape or a length is refused', () => {
  for (const spec of [
    { id: 'i8', pos: ['f4', 3] },
    { id: 'u1', name: ['U', 8] },
  ])
    expect(() => dtype(spec)).toThrow(coded(RangeError, 'FIELD', 'is its offset'));
  expect(dtype({ id: 'i8', pos: ['f4', 12] }).itemsize).toBe(16);
  expect(dtype({ id: ['i8', 0], pos: ['f4', 3] }).itemsize).toBe(8);
});
