import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { arange, concatenate, readChunks, readCsv, saveSync } from 'ndmask';
import { afterAll, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const folder = mkdtempSync(join(tmpdir(), 'ndmask-chunks-'));
afterAll(() => rmSync(folder, { recursive: true }));

const a = arange(60).reshape([10, 2, 3]);
const path = join(folder, 'a.npy');
saveSync(path, a);

async function all(file, options) {
  const chunks = [];
  for await (const chunk of readChunks(file, options)) chunks.push(chunk);
  return chunks;
}

test.each(['C', 'F'])('an .npy in %s order comes in ranges of rows', async (order) => {
  const file = join(folder, `${order}.npy`);
  saveSync(file, a.copy({ order }));
  const chunks = await all(file, { rows: 3, start: 2, stop: 99 });
  expect(chunks.map(({ shape }) => shape[0])).toEqual([3, 3, 2]);
  expect(concatenate(chunks).tolist()).toEqual(a.index('2:').tolist());
});

test('raw records must be whole, and are not mistaken for text', async () => {
  const bytes = Uint8Array.of(9, 0, 1, 2, 0, 3, 4);
  const chunks = await all(bytes, { dtype: '>i2,u1', offset: 1, rows: 1 });
  expect(chunks.map((chunk) => chunk.tolist())).toEqual([[{ f0: 1, f1: 2 }], [{ f0: 3, f1: 4 }]]);
  await expect(all(bytes, { dtype: '>i2,u1' })).rejects.toThrow(coded(RangeError, 'FILE', 'whole'));
  const text = Buffer.from('1,2\n');
  await expect(all(text, { dtype: 'u1' })).rejects.toThrow(coded(RangeError, 'FILE', 'format'));
  await expect(all(path, { delimiter: ';' })).rejects.toThrow(coded(TypeError, 'OPTION'));
});

test('every chunk of a CSV file has the dtype that its last row calls for', async () => {
  const row = (_, i) => `${i},${i % 7 ? i : ''},,n${i},2024-01-02,${2n ** 60n + BigInt(i % 3)}`;
  const last = '0.5,word,7,a longer name,2024-01-02T03:04,1';
  const file = Buffer.from(['a,b,c,d,e,f', ...Array.from({ length: 3000 }, row), last].join('\n'));
  const [whole, chunks] = [await readCsv(file), await all(file, { rows: 700, start: 5 })];
  expect(chunks.map(({ size }) => size)).toEqual([700, 700, 700, 700, 196]);
  expect(chunks.every(({ dtype }) => dtype.equals(whole.dtype))).toBe(true);
  expect(JSON.stringify(concatenate(chunks))).toBe(JSON.stringify(whole.index('5:')));
  const [range] = await all(file, { start: 2000, stop: 2002 });
  expect(range.field('a').tolist()).toEqual([2000, 2001]);
});

test('progress is reported, and a signal or a break ends the reading', async () => {
  const seen = [];
  await all(path, {
    rows: 6,
    onProgress: ({ rows, bytes, totalBytes }) => seen.push([rows, totalBytes - bytes]),
  });
  expect(seen).toEqual([
    [6, 192],
    [10, 0],
  ]);

  const controller = new AbortController();
  const chunks = readChunks(path, { rows: 1, signal: controller.signal });
  await chunks.next();
  controller.abort();
  await expect(chunks.next()).rejects.toBe(controller.signal.reason);

  const left = readChunks(path, { rows: 1 });
  await left.next();
  expect((await left.return()).done).toBe(true);
  expect(() => readChunks(path, { rows: 0 })).toThrow(coded(RangeError, 'ARGUMENT'));
});
