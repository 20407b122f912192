import { readFileSync } from 'node:fs';

import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import {
  arrayOf,
  contents,
  mapValues,
  RECORDED,
  safetensorsWith,
  scratch,
  unpacked,
} from './support/files.js';

const file = unpacked(RECORDED.safetensors.file);
const arrays = mapValues(RECORDED.safetensors.arrays, arrayOf);
const entry = (dtype, shape, start, end) => ({ dtype, shape, data_offsets: [start, end] });

test('reads what the Python package writes', async () => {
  expect(mapValues(await nd.loadSafetensors(file), contents)).toEqual(mapValues(arrays, contents));
  const { tensors, metadata } = nd.loadSafetensorsSync(file, { names: ['f4'], withMetadata: true });
  expect([Object.keys(tensors), metadata]).toEqual([['f4'], { format: 'np' }]);
});

test('writes the same bytes, from any byte order and layout', async () => {
  const [path, options] = [scratch()('a'), { metadata: { format: 'np' } }];
  await nd.saveSafetensors(path, arrays, options);
  expect(readFileSync(path).toString('latin1')).toBe(file.toString('latin1'));
  const others = mapValues(arrays, (a) => a.astype(a.dtype.newbyteorder(), { order: 'F' }));
  nd.saveSafetensorsSync(path, others, options);
  expect(readFileSync(path)).toEqual(file);
});

test.each([
  [{ a: nd.zeros(1, { dtype: 'c16' }) }, {}, coded(TypeError, 'DTYPE', /'a'.*complex128/)],
  [{ a: nd.ma.array([1]) }, {}, coded(RangeError, 'MASKED', 'ma.dump')],
  [{ __metadata__: [1] }, {}, coded(RangeError, 'ARGUMENT')],
  [{ '\uD800': [1] }, {}, coded(RangeError, 'ARGUMENT', 'Unicode')],
  [{}, { metadata: { step: 1 } }, coded(TypeError, 'ARGUMENT', 'strings')],
])('refuses to write what the format cannot hold: %#', (tensors, options, error) => {
  expect(() => nd.saveSafetensorsSync(scratch()('a'), tensors, options)).toThrow(error);
});

test.each([
  ['truncated', { a: entry('U8', [2 ** 40], 0, 2 ** 40) }],
  ['does not take', { a: entry('F32', [2], 0, 4) }],
  ['must start at 4', { a: entry('U8', [4], 0, 4), b: entry('U8', [4], 0, 4) }],
  ['must start at 0', { a: entry('U8', [2], 2, 4) }],
  ['no tensor', { a: entry('U8', [2], 0, 2) }],
  ['valid dtype, shape', { a: entry('U8', [-2, -2], 0, 4) }],
  ['metadata', { __metadata__: { a: 1 } }],
  ['not a safetensors file', ['a list', 'of text']],
])('refuses a header with the reason: %s', (reason, header) => {
  const reading = () => nd.loadSafetensorsSync(safetensorsWith(header, 4));
  expect(reading).toThrow(coded(RangeError, 'FILE', reason));
});

test('reads past a type that it lacks, and limits the header', () => {
  const mixed = safetensorsWith({ a: entry('F4', [4], 0, 2), b: entry('I16', [], 2, 4) }, 4);
  expect(() => nd.loadSafetensorsSync(mixed)).toThrow(coded(RangeError, 'FILE', /'a'.*'F4'/));
  expect(nd.loadSafetensorsSync(mixed, { names: ['b'] }).b.tolist()).toBe(0);
  const limited = () => nd.loadSafetensorsSync(mixed, { maxHeaderSize: 9 });
  expect(limited).toThrow(coded(RangeError, 'LIMIT'));
});
