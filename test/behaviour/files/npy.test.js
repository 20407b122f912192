import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';

import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { loading, runSync } from '#internals';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';
import { arrayOf, contents, npyOf, npyWith, RECORDED, scratch, unpacked } from './support/files.js';

const { loadSync, saveSync } = nd;

function saved(a) {
  const path = scratch()('a.npy');
  saveSync(path, a);
  return readFileSync(path);
}

describe('files of NumPy', () => {
  test.each(Object.entries({ ...RECORDED.npy, ...RECORDED.foreign }))('reads %s', (_, each) => {
    expect(contents(loadSync(unpacked(each.file)))).toEqual(contents(arrayOf(each.array)));
  });

  test.each(Object.entries(RECORDED.npy))('writes the same bytes for %s', (_, { file }) => {
    expect(saved(loadSync(unpacked(file)))).toEqual(unpacked(file));
  });

  test('has headers of thousands of fields', () => {
    const file = unpacked(RECORDED.files.wide);
    expect(loadSync(file).field('f4499').tolist()).toEqual([1, 2, 3]);
    expect(saved(loadSync(file)).equals(file)).toBe(true);
  });

  test.each(Object.entries(RECORDED.raw))('names raw bytes as %s', (dtype, { file, array }) => {
    const a = loadSync(unpacked(file), { dtype });
    expect(contents(a)).toEqual(contents(arrayOf(array)));
    expect(contents(loadSync(saved(a)))).toEqual(contents(a));
  });

  test('dtype names raw fields, in their byte order, but no padding, and never casts', () => {
    const file = npyOf("[('', '|V2'), ('w', '>V2')]", '()', [9, 9, 0x3f, 0xc0]);
    expect(loadSync(file, { dtype: 'bfloat16' }).tolist()).toEqual({ w: 1.5 });
    const cast = () => loadSync(unpacked(RECORDED.npy.u2.file), { dtype: 'bfloat16' });
    expect(cast).toThrow(coded(TypeError, 'DTYPE', 'use view() or astype()'));
  });

  test('passes over metadata, and padding of zero bytes', () => {
    const descr = "[('s', ('|S1', {'h5py_encoding': 'ascii'}))]";
    const file = npyWith(`{'descr': ${descr}, 'fortran_order': False, 'shape': ()}\n\0\0`, [65]);
    expect(String(loadSync(file).dtype)).toBe("[('s', 'S1')]");
  });
});

describe('load', () => {
  const { file, array } = RECORDED.npy.f8;
  const want = contents(arrayOf(array));

  test('takes a path, a URL and bytes at any offset, and owns aligned memory', async () => {
    const [path, bytes] = [scratch()('any name'), unpacked(file)];
    writeFileSync(path, bytes);
    const shifted = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
    const view = new DataView(shifted.buffer, shifted.byteOffset, shifted.length);
    for (const input of [path, pathToFileURL(path), shifted, view, new Uint8Array(bytes).buffer]) {
      for (const a of [await nd.load(input), loadSync(input)]) {
        expect(contents(a)).toEqual(want);
        expect(a.flags).toMatchObject({ aligned: true, owndata: true, writeable: true });
      }
    }
  });

  test('reports progress up to the end', () => {
    const [bytes, reports] = [unpacked(file), []];
    runSync(loading(bytes, {}, (...report) => reports.push(report)));
    expect(reports.at(-1)).toEqual([bytes.length, bytes.length]);
  });

  test('names the file and the cause', async () => {
    const path = scratch()('cut.npy');
    await expect(nd.load(path)).rejects.toThrow(coded(RangeError, 'FILE', /cut\.npy.*ENOENT/));
    writeFileSync(path, unpacked(file).subarray(0, -1));
    await expect(nd.load(path)).rejects.toThrow(coded(RangeError, 'FILE', /cut\.npy.*truncated/));
    await expect(nd.load(7)).rejects.toThrow(coded(TypeError, 'ARGUMENT', 'a path'));
  });

  test.each([
    ['pickled Python objects', unpacked(RECORDED.files.pickled)],
    ['pickled Python objects', npyOf("[('a', '|O')]", '()')],
    ['a Python pickle', Buffer.from('80044e2e', 'hex')],
    ['gzip', gzipSync(unpacked(file))],
    ['empty', Buffer.alloc(0)],
    ['as text', Buffer.from(unpacked(file).toString())],
    ['version 4.0', unpacked(file).fill(4, 6, 7)],
    ['needs bytes', npyOf("'<f8'", '(1000000000000,)')],
    ['exceeds 2^53', npyOf("'<f8'", '(0, 4000000000, 4000000000)')],
    ['the shape is', npyOf("'<f8'", '(-1,)')],
    ['expected a value', npyOf("__import__('os')", '()')],
    ['is not a dtype', npyOf("'<q9'", '()')],
    ['more than once', npyOf("[('a', 'i1'), ('a', 'i1')]", '(0,)')],
    ['the keys', npyWith("{'descr': 'i1', 'shape': ()}")],
  ])('refuses a file with the reason: %s', (reason, bytes) => {
    expect(() => loadSync(bytes)).toThrow(coded(RangeError, 'FILE', reason));
  });

  test('has limits, which options move', () => {
    const nested = (depth) => npyOf(`${"[('a', ".repeat(depth)}'i1'${')]'.repeat(depth)}`, '(0,)');
    expect(() => loadSync(nested(100))).toThrow(coded(RangeError, 'LIMIT', 'raise maxNesting'));
    expect(loadSync(nested(499), { maxNesting: 1000 }).size).toBe(0);
    const unbounded = () => loadSync(nested(1e5), { maxNesting: Infinity });
    expect(unbounded).toThrow(coded(RangeError, 'LIMIT', /limit of 1000$/));
    const small = () => loadSync(unpacked(file), { maxHeaderSize: 100 });
    expect(small).toThrow(coded(RangeError, 'LIMIT', 'raise maxHeaderSize'));
  });
});

describe('save', () => {
  test.each(Object.keys(LAYOUTS))('keeps the values of a large %s array', (layout) => {
    const a = inLayout(nd.arange(1_100_000).reshape([2, 550, 1000]), layout);
    const back = loadSync(saved(a));
    expect([back.dtype.str, nd.arrayEqual(back, a)]).toEqual([a.dtype.str, true]);
  });

  test('writes zeros for hidden fields, and repacks those out of order', () => {
    const records = nd.array([[1, 2, 3]], { dtype: 'u1,u1,u1' });
    expect([...saved(records.fields(['f1'])).subarray(-3)]).toEqual([0, 2, 0]);
    expect(loadSync(saved(records.fields(['f2', 'f0']))).tolist()).toEqual([{ f2: 3, f0: 1 }]);
  });

  test.runIf(nd.finfo('longdouble').digits === 64)('writes zeros after an x87 float', () => {
    const a = nd.frombuffer(Buffer.alloc(64, 0xbb), { dtype: [['z', 'G', [2]]] });
    const part = 'bb'.repeat(10) + '00'.repeat(6);
    expect(saved(a).subarray(-64).toString('hex')).toBe(part.repeat(4));
  });

  test('adds the suffix, and writes nothing that it cannot write whole', async () => {
    const inside = scratch();
    await nd.save(pathToFileURL(inside('a')), [1, 2], { allowPickle: false });
    const pickling = () => saveSync(inside('b'), [1], { allowPickle: true });
    expect(pickling).toThrow(coded(RangeError, 'ARGUMENT', 'allowPickle'));
    for (const masked of [nd.ma.array([1]), [1, null]]) {
      const saving = nd.save(inside('b'), masked);
      await expect(saving).rejects.toThrow(coded(RangeError, 'MASKED', 'ma.dump'));
    }
    const text = nd.array(['a'], { dtype: 'T' });
    expect(() => saveSync(inside('b'), text)).toThrow(coded(TypeError, 'DTYPE', 'pickle'));
    expect(readdirSync(inside())).toEqual(['a.npy']);
  });
});
