import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';

import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { inflated, runSync, withSource } from '#internals';

import { coded } from '../../support/errors.js';
import { arrayOf, contents, mapValues, RECORDED, scratch, unpacked } from './support/files.js';

const { loadSync, ma } = nd;
const recorded = (name) => unpacked(RECORDED.npz[name].file);

describe('.npz', () => {
  test.each(Object.entries(RECORDED.npz))('reads %s', async (_, { file, arrays }) => {
    const want = mapValues(mapValues(arrays, arrayOf), contents);
    expect(mapValues(loadSync(unpacked(file)), contents)).toEqual(want);
    expect(mapValues(await nd.load(unpacked(file)), contents)).toEqual(want);
  });

  test.each(['savez', 'savezCompressed'])('%s and its twin write one file', async (name) => {
    const inside = scratch();
    const arrays = { ['__proto__']: nd.arange(600_000), 'a.npy': nd.zeros(0), 温: nd.array(true) };
    await nd[name](inside('a'), arrays);
    nd[`${name}Sync`](inside('b.npz'), arrays);
    const file = readFileSync(inside('a.npz'));
    expect(file.equals(readFileSync(inside('b.npz')))).toBe(true);
    expect(file.length < 2e6).toBe(name === 'savezCompressed');
    const back = await nd.load(inside('a.npz'));
    expect(Object.keys(back)).toEqual(Object.keys(arrays));
    for (const [key, a] of Object.entries(arrays)) expect(nd.arrayEqual(back[key], a)).toBe(true);
  });

  test('numbers a list of arrays, and names the one that it cannot write', () => {
    const path = scratch()('a.npz');
    nd.savezSync(path, [[1], [2]]);
    const masked = () => nd.savezSync(path, { ok: [1], bad: [null] });
    expect(masked).toThrow(coded(RangeError, 'MASKED', /'bad'.*ma\.dump/));
    expect(() => nd.savezSync(path, nd.zeros(2))).toThrow(coded(TypeError, 'ARGUMENT'));
    expect(() => nd.savezSync(path, { 'a\0': 1 })).toThrow(coded(RangeError, 'ARGUMENT'));
    expect(Object.keys(loadSync(path))).toEqual(['arr_0', 'arr_1']);
  });

  test('names picks members, and so gets past a pickle', () => {
    const file = unpacked(RECORDED.files['partly pickled']);
    expect(() => loadSync(file)).toThrow(coded(RangeError, 'FILE', /'notes\.npy'.*pickled/));
    expect(Object.keys(loadSync(file, { names: ['x'] }))).toEqual(['x']);
    expect(() => loadSync(file, { names: ['note'] })).toThrow(coded(RangeError, 'FILE', "'notes'"));
  });

  test('refuses a changed byte, a cut file, another method and too much data', () => {
    const changed = recorded('stored');
    changed[changed.indexOf('NUMPY') + 130] ^= 1;
    expect(() => loadSync(changed)).toThrow(coded(RangeError, 'FILE', /'x\.npy'.*CRC/));
    const cut = recorded('stored').subarray(0, 300);
    expect(() => loadSync(cut)).toThrow(coded(RangeError, 'FILE', 'truncated'));
    const bzip2 = unpacked(RECORDED.files.bzip2);
    expect(() => loadSync(bzip2)).toThrow(coded(RangeError, 'FILE', 'method 12'));
    const limited = () => loadSync(recorded('deflated'), { maxDecompressedSize: 300 });
    expect(limited).toThrow(coded(RangeError, 'LIMIT', 'raise maxDecompressedSize'));
  });

  test('reads an array whose member has another suffix', () => {
    const file = Buffer.from(ma.dumps(ma.array([1, 2])));
    const renamed = file.toString('latin1').replaceAll('data.npy', 'data.bin');
    expect(loadSync(Buffer.from(renamed, 'latin1'))['data.bin'].tolist()).toEqual([1, 2]);
  });

  test('does not take an array with a damaged name for a folder', () => {
    const file = recorded('stored');
    file.write('/', file.lastIndexOf('.npy') + 3);
    expect(() => loadSync(file)).toThrow(coded(RangeError, 'FILE', 'another name'));
  });

  test.each([
    [20, 2 ** 30, 'claim more bytes'],
    [24, 2 ** 30, 'cannot hold'],
    [24, 100, 'damaged'],
    [24, 1000, 'fewer than'],
  ])('refuses a member that lies about a size: field %i is %i', (field, size, reason) => {
    const file = recorded('deflated');
    file.writeUInt32LE(size, file.indexOf('PK\u0001\u0002') + field);
    expect(() => loadSync(file)).toThrow(coded(RangeError, 'FILE', reason));
  });

  test('inflates in pieces what is too large for zlib', () => {
    const data = Buffer.from(nd.sin(nd.arange(200_000)).tobytes());
    const deflated = deflateRawSync(data);
    const inflate = (bytes, size) =>
      runSync(withSource(bytes, (source) => inflated(source, size, 0).bytes(0, size)));
    expect(inflate(deflated, data.length).equals(data)).toBe(true);
    for (const bad of [deflated, deflated.subarray(0, 9999), Buffer.concat([deflated, data])])
      expect(() => inflate(bad, data.length + 1)).toThrow(coded(RangeError, 'FILE', 'corrupt'));
  });
});

describe('ma.dump', () => {
  const state = (a) => [
    contents(a.data),
    a.mask && a.mask.tolist(),
    String(a.fillValue),
    a.hardmask,
  ];
  const records = ma.array(nd.ones(2, { dtype: 'u1,(2,)f4' }), { fillValue: [7, [8, 9]] });
  records.field('f1').set([0, 1], ma.masked);

  test.each([
    ['a hard mask', ma.array([1, 2, 3], { mask: [0, 1, 0], fillValue: -1, hardMask: true })],
    ['nomask', ma.array([1, 2], { dtype: 'i1' })],
    ['Fortran order', ma.maskedGreater(nd.arange(6).reshape([2, 3]).astype('bfloat16'), 3).T],
    ['no axes', ma.array(5, { mask: true })],
    ['no elements', ma.array([], { dtype: '>i4', fillValue: 999_999 })],
    ['text', ma.array(['ab', null])],
    ['bytes', ma.array(['abcd', null], { dtype: 'S4' })],
    ['a fill of text', ma.array(['ab', null], { fillValue: '?' })],
    ['times', ma.array(['2020-01-01', null], { dtype: 'M8[s]' })],
    ['records', records],
    ['some fields', records.fields(['f1'])],
  ])('keeps %s', async (_, a) => {
    const path = scratch()('a');
    await ma.dump(a, path);
    expect(state(await ma.load(path))).toEqual(state(a));
    ma.dumpSync(a, path);
    expect(state(ma.loadSync(path))).toEqual(state(a));
    expect(readFileSync(path).equals(ma.dumps(a))).toBe(true);
    expect(state(ma.loads(ma.dumps(a)))).toEqual(state(a));
  });

  test('gives bytes in a buffer of their own', () => {
    const bytes = ma.dumps(records);
    expect(bytes.buffer.byteLength).toBe(bytes.length);
  });

  test("reads NumPy's parts, whose default fill does not fit int8", () => {
    expect(ma.loads(unpacked(RECORDED.files.masked)).filled().tolist()).toEqual([1, 127, 3]);
  });

  test.each([
    [{ x: [1] }, 'use load'],
    [{ data: [1], extra: [1] }, 'use load'],
    [{ data: [1, 2], mask: [[true], [false]] }, 'shape'],
    [{ data: [1], fill_value: [1, 2] }, 'one element'],
    [{ data: [1], hard_mask: 'no' }, 'hard_mask'],
  ])('refuses the members %j', (members, reason) => {
    const path = scratch()('a.npz');
    nd.savezSync(path, members);
    expect(() => ma.loadSync(path)).toThrow(coded(RangeError, 'FILE', reason));
    expect(() => ma.loads(path)).toThrow(coded(TypeError, 'ARGUMENT'));
  });
});
