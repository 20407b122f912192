/** Files that version 0.1.0 wrote. They are never written again. */
import { readFileSync } from 'node:fs';

import * as nd from 'ndmask';
import { expect, test } from 'vitest';

const file = (name) => new URL(`../../fixtures/released/${name}`, import.meta.url);
const summaryIn = (name) => nd.Summary.fromJSON(readFileSync(file(name), 'utf8'));

function expectTable(table) {
  expect(table.dtype.names).toEqual(['id', 'temp', 'site', 'day']);
  expect(table.field('id').tolist()).toEqual([1n, 2n, 9007199254740993n]);
  expect(table.field('temp').tolist()).toEqual([1.5, null, -2.5]);
  expect(table.field('site').tolist()).toEqual(['=sum', 'a,"b"', 'NA']);
  expect(table.field('day').astype('U10').tolist()).toEqual(['2024-01-31', '2024-02-29', null]);
}

test('a CSV file', () => {
  const table = nd.readCsvSync(file('table.csv'));
  expectTable(table);
  expect(table.field('day').dtype.name).toBe('datetime64[D]');
});

test('a masked array, with its fill value and its hard mask', () => {
  const table = nd.ma.loadSync(file('masked.npz'));
  expectTable(table);
  expect(String(table.dtype)).toBe(
    "[('id', '<i8'), ('temp', '<f4'), ('site', '<U6'), ('day', '<M8[D]')]",
  );
  expect(table.filled().field('temp').tolist()).toEqual([1.5, -9999, -2.5]);
  expect(table.hardmask).toBe(true);
});

test('.npy files that name small floats', () => {
  const [plain, records] = ['bfloat16.npy', 'small-floats.npy'].map((name) =>
    nd.loadSync(file(name)),
  );
  expect(plain.dtype.name).toBe('bfloat16');
  expect(plain.tolist()).toEqual([
    [1.5, -2],
    [0.25, Infinity],
  ]);
  const types = records.dtype.names.map((name) => records.field(name).dtype.name);
  expect(types).toEqual(['bfloat16', 'float8_e4m3fn', 'float8_e5m2']);
  expect(records.tolist()).toEqual([
    { b: 1.5, e4: -448, e5: 57344 },
    { b: -0.25, e4: 0.5, e5: 0.125 },
  ]);
});

test('a safetensors file', () => {
  const { tensors, metadata } = nd.loadSafetensorsSync(file('model.safetensors'), {
    withMetadata: true,
  });
  expect(metadata).toEqual({ format: 'pt' });
  expect(Object.entries(tensors).map(([name, a]) => [name, a.dtype.name, a.tolist()])).toEqual([
    ['steps', 'int64', [7n]],
    [
      'w',
      'bfloat16',
      [
        [1.5, -2],
        [0.25, 3],
      ],
    ],
    ['on', 'bool', [true, false]],
  ]);
});

test('the summary of records whose n is 1, 2, 6 and whose x is 1, masked, 4', () => {
  const summary = summaryIn('summary.json');
  expect(summary.count()).toEqual({ n: 3, x: 2, s: 2 });
  expect([summary.min(), summary.max()]).toEqual([
    { n: 1, x: 1 },
    { n: 6, x: 4 },
  ]);
  expect([summary.sum(), summary.mean()]).toEqual([
    { n: 9n, x: 5 },
    { n: 3, x: 2.5 },
  ]);
  expect(summary.var({ ddof: 1 })).toEqual({ n: expect.closeTo(7, 12), x: 4.5 });
});

test('the summary of [[1, 2], [3, 8]] along axis 0, merged with a new one', () => {
  const summary = summaryIn('summary-axis.json');
  expect(summary.std().tolist()).toEqual([1, 3]);
  expect(
    summary
      .merge(nd.summarize([[5, 2]], { axis: 0 }))
      .mean()
      .tolist(),
  ).toEqual([3, 4]);
});
