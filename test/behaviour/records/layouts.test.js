import { readFileSync } from 'node:fs';

import { array, dtype, pack, rec, unpack } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const structs = JSON.parse(readFileSync(new URL('../../fixtures/c_structs.json', import.meta.url)));

function offsetsOf({ names, fields }, start = 0) {
  return (names ?? []).flatMap((name) => {
    const offset = start + fields[name].offset;
    return [offset, ...offsetsOf(fields[name].dtype.base, offset)];
  });
}

// The compiler that recorded them gives a long double 16 bytes.
test.runIf(dtype('longdouble').alignment === 16)("offsets and sizes are the C compiler's", () => {
  for (const { spec, align, ...expected } of structs) {
    const made = dtype(spec, { align });
    const { itemsize, alignment } = made;
    expect({ itemsize, alignment, offsets: offsetsOf(made) }, String(made)).toEqual(expected);
  }
});

// prettier-ignore
test.each([
  [[['x', 'u1'], ['x', 'u1']], RangeError, 'FIELD', "field 'x' occurs more than once"],
  [{ names: ['x'], formats: ['f8'], itemsize: 4 }, RangeError, 'FIELD', "field 'x' ends at byte 8"],
  [{ x: 'f5' }, TypeError, 'DTYPE', "field 'x': 'f5'"],
  [{ x: ['f4', -1] }, RangeError, 'ARGUMENT', "field 'x': offset"],
  [{ x: ['O', 0], y: ['u1', 7] }, RangeError, 'FIELD', "field 'x' holds objects"],
  [{ x: 'u1', 7: 'f4' }, RangeError, 'FIELD', "field '7': JavaScript moves such a key"],
  [[[['a', 'b', 'c'], 'u1']], TypeError, 'FIELD', 'a name with a title'],
])('the error for %j has the whole path', (inner, type, topic, text) => {
  const spec = { outer: [['middle', inner, [2]]] };
  expect(() => dtype(spec)).toThrow(coded(type, topic, `field 'outer': field 'middle': ${text}`));
});

const NAMES = ['z', '__proto__', '1', 'constructor', '0', '温度 😀', 'toString', 'length'];
const entries = (valueAt) => Object.fromEntries(NAMES.map((name, i) => [name, valueAt(i)]));

test.each([
  ['list', NAMES.map((name) => [name, 'u1'])],
  ['names and formats', { names: NAMES, formats: NAMES.map(() => 'u1') }],
  ['object with offsets', entries((i) => ['u1', i])],
])('any name works and keeps its place: %s', (_, spec) => {
  expect(dtype(spec).names).toEqual(NAMES);
  const row = entries((i) => i);
  const records = array([row, row], { dtype: spec });
  expect([...records.tobytes()]).toEqual([...NAMES.keys(), ...NAMES.keys()]);
  expect(Object.entries(records.tolist()[1])).toEqual(Object.entries(row));
  expect(JSON.stringify(records)).toBe(JSON.stringify([row, row]));
  expect(pack(unpack(records), spec).tobytes()).toEqual(records.tobytes());
  expect(records.fields(['1', 'z', '0']).dtype.names).toEqual(['1', 'z', '0']);
  expect(NAMES.map((name) => rec.array(records).get(0).get(name))).toEqual([...NAMES.keys()]);
});

test('what every object inherits is no value for a field', () => {
  expect(() => array({}, { dtype: [['constructor', 'O']] })).toThrow(coded(RangeError, 'FIELD'));
});

test('of overlapping fields the last one wins, in whatever order an object has them', () => {
  const spec = { whole: ['<u2', 0], high: ['u1', 1] };
  const row = { high: 1, whole: 0xff_ff };
  expect(array([row, row], { dtype: spec }).field('whole').tolist()).toEqual([0x1_ff, 0x1_ff]);
});
