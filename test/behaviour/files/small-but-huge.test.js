/** Small inputs that ask for far more heap or time than their size suggests. */
import { zipSync } from 'fflate';
import * as nd from 'ndmask';
import { toArrow } from 'ndmask/arrow';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { npyOf, scratch } from './support/files.js';

const listOf = (count, item) => Array.from({ length: count }, (_, i) => item(i)).join();

describe('.npy headers', () => {
  test.each(['{}', '[]', '1'])('stop at the first %s among fields', (item) => {
    const file = npyOf(`[${item}, never read`, '(0,)');
    expect(() => nd.loadSync(file)).toThrow(coded(RangeError, 'FILE', 'expected a field'));
  });

  test.each([
    ['metadata', `('f8', {1: [${'{},'.repeat(1.1e6)}]})`],
    ['escapes', `[('${'\\n'.repeat(1.1e6)}', 'f8')]`],
    [
      'nested records',
      `[${listOf(1200, (i) => `('${i}',${"[('a',".repeat(90)}'b'${')]'.repeat(90)})`)}]`,
    ],
  ])('that deflate to little may not hold any amount of %s', (_, descr) => {
    const file = zipSync({ 'a.npy': npyOf(descr, '(0,)') }, { level: 1 });
    expect(() => nd.loadSync(file)).toThrow(coded(RangeError, 'LIMIT', 'raise maxHeaderSize'));
  });

  test('of one archive share a limit, which maxHeaderSize moves', () => {
    const member = npyOf(`('f8', {1: [${'0,'.repeat(6e5)}]})`, '(0,)');
    const file = zipSync({ 'a.npy': member, 'b.npy': member });
    expect(() => nd.loadSync(file)).toThrow(coded(RangeError, 'LIMIT', "member 'b.npy'"));
    expect(Object.keys(nd.loadSync(file, { maxHeaderSize: 2 ** 26 }))).toEqual(['a', 'b']);
  });
});

describe('JSON', () => {
  function loadHeader(json) {
    const length = Buffer.alloc(8);
    length.writeUInt32LE(json.length);
    return nd.loadSafetensorsSync(Buffer.concat([length, Buffer.from(json)]), {
      withMetadata: true,
    });
  }
  const TENSOR = '{"dtype":"U8","shape":[0],"data_offsets":[0,0],"more":[{"a":"}\\"]"}]}';

  test.each([
    ["tensor 'a' lacks", '{"a":{}, never read'],
    ['neither a tensor', `{"a":[${'{},'.repeat(1e5)}`],
    ['neither a tensor', `{"__metadata__":{${listOf(1e5, (i) => `"${i}":0`)}`],
    ['not JSON', `{"a":${TENSOR},}`],
    ['not JSON', `{"a":${TENSOR}]`],
    ['not JSON', `{"a":${TENSOR}} 1`],
    ['not JSON', '{}{}'],
  ])('of safetensors is refused with "%s" (%#)', (reason, json) => {
    expect(() => loadHeader(json)).toThrow(coded(RangeError, 'FILE', reason));
  });

  test('of safetensors may have unknown keys, and any amount of metadata', () => {
    const entries = listOf(4e4, (i) => `"k${i}": "[{"`);
    const { tensors, metadata } = loadHeader(`{ "a" : ${TENSOR}, "__metadata__": {${entries}} } `);
    expect([tensors.a.shape, Object.keys(metadata).length]).toEqual([[0], 4e4]);
  });

  test.each([
    ['objects', `[${'{},'.repeat(4e5)}`],
    ['depth', '['.repeat(1000)],
    ['keys', `{${listOf(5000, (i) => `"${i}":0`)}`],
  ])('of a Summary is not parsed with too much of %s', (_, text) => {
    expect(() => nd.Summary.fromJSON(text)).toThrow(
      coded(RangeError, 'VALUE', 'than tallies need'),
    );
  });
});

describe('CSV', () => {
  const table = (width, cell, row, count) =>
    Buffer.from(
      `${listOf(width, (i) => `c${i}`)}\n${listOf(width, () => cell)}\n${row.repeat(count)}`,
    );
  const overLimit = coded(RangeError, 'LIMIT', 'raise maxResultSize');

  test('does not pad short rows without bound', async () => {
    const file = table(5000, '1', '1,2\n', 50_000);
    expect(() => nd.readCsvSync(file)).toThrow(overLimit);
    await expect(nd.readChunks(file).next()).rejects.toThrow(overLimit);
    expect(nd.readCsvSync(file, { usecols: ['c1', 'c4999'] }).size).toBe(50_001);
  });

  test("takes 'T' where 'U' would put the table over the limit", async () => {
    const file = table(3, 'x'.repeat(100), 'a,b,c\n', 99);
    const kinds = ({ dtype }) => dtype.names.map((name) => dtype.fields[name].dtype.kind).join('');
    const [enough, less] = [{ maxResultSize: 120_000 }, { maxResultSize: 119_999 }];
    expect(kinds(nd.readCsvSync(file, enough))).toBe('UUU');
    expect(kinds(nd.readCsvSync(file, less))).toBe('TTT');
    expect(kinds((await nd.readChunks(file, less).next()).value)).toBe('TTT');
    expect(nd.readCsvSync(file, less).field('c2').get(99)).toBe('c');
    expect(() => nd.readCsvSync(file, { ...less, dtype: 'U' })).toThrow(overLimit);
    expect(nd.readCsvSync(file, { ...less, dtype: 'U100' }).shape).toEqual([100, 3]);
  });
});

describe('huge counts of nothing', () => {
  const declared = (descr, shape) => nd.loadSync(npyOf(descr, shape));
  const MANY = `(${1e15},)`;

  test('are summarised', () => {
    expect(nd.summarize(declared("[('a', 'V0'), ('b', 'f8', (0,))]", MANY)).count()).toEqual({
      a: 1e15,
      b: 0,
    });
    expect(nd.summarize(declared("'f8'", `(0, ${1e14})`), { axis: 0 }).shape).toEqual([1e14]);
    expect(
      nd
        .summarize(nd.zeros([0, 2]), { axis: 0 })
        .mean()
        .tolist(),
    ).toEqual([null, null]);
  });

  test('are not written as text', () => {
    const path = scratch()('a.txt');
    const refusal = coded(RangeError, 'LIMIT', 'at most');
    expect(() => nd.writeCsvSync(path, nd.zeros([0, 6e9]))).toThrow(refusal);
    expect(() => nd.writeCsvSync(path, declared("'V0'", MANY))).toThrow(refusal);
    expect(() => declared('[]', MANY).tofile(path, { sep: ',' })).toThrow(refusal);
    const record = nd.zeros([1], {
      dtype: [
        ['a', 'u1'],
        ['b', 'u1', [1e9, 0]],
      ],
    });
    expect(() => record.tofile(path, { sep: ',' })).toThrow(refusal);
    expect(() => toArrow(declared("'S0'", MANY))).toThrow(coded(RangeError, 'MEMORY'));
  });
});
