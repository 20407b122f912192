/** The lookups that keep records of many fields cheap must find what a search of every pair does. */
import { array, dtype, frombuffer, pack, recfunctions } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

test('a field of objects is refused exactly when another overlaps it', () => {
  const sizes = { O: 8, u1: 1, V20: 20, V0: 0 };
  const places = Object.keys(sizes).flatMap((format) => [0, 4, 8, 16].map((at) => [format, at]));
  const triples = places.flatMap((a) => places.flatMap((b) => places.map((c) => [a, b, c])));
  const meet = ([a, i], [b, j]) => i < j + sizes[b] && j < i + sizes[a];
  const clashes = (fields) =>
    fields.some(
      (one, i) => one[0] === 'O' && fields.some((other, j) => i !== j && meet(one, other)),
    );
  const make = (fields) => {
    const [formats, offsets] = [0, 1].map((part) => fields.map((field) => field[part]));
    return dtype({ names: ['a', 'b', 'c'], formats, offsets });
  };
  for (const fields of triples.filter(clashes))
    expect(() => make(fields)).toThrow(coded(RangeError, 'FIELD', 'holds objects'));
  for (const fields of triples.filter((each) => !clashes(each)))
    expect(make(fields).names).toHaveLength(3);
});

test.each([ArrayBuffer, SharedArrayBuffer])('columns in the %o of out are read first', (Bytes) => {
  const buffer = new Bytes(8);
  new Uint8Array(buffer).set([0, 0, 1, 2, 3, 4, 5, 6]);
  const spec = { a: 'u1', b: 'u1', c: 'u1' };
  const alias = Bytes === SharedArrayBuffer ? structuredClone(buffer) : buffer;
  const source = frombuffer(new Uint8Array(alias, 2), { dtype: spec });
  const out = frombuffer(buffer, { dtype: spec, offset: 2 });
  pack({ a: source.field('c'), b: source.field('a'), c: source.field('b') }, spec, { out });
  expect([...new Uint8Array(buffer)]).toEqual([0, 0, 3, 1, 2, 6, 4, 5]);
});

test('a title selects a field, but is no namesake', () => {
  const titled = array([[7]], { dtype: [[['y', 'x'], 'u1']] });
  expect(titled.fields(['y']).dtype.names).toEqual(['x']);
  expect(recfunctions.requireFields(titled, { x: 'u1', y: 'u1' }).tolist()).toEqual([
    { x: 7, y: 0 },
  ]);
});
