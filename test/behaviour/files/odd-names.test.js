import { readFileSync } from 'node:fs';

import { zipSync } from 'fflate';
import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { mapValues, npyOf, scratch } from './support/files.js';

// prettier-ignore
const NAMES = [
  'sep=;', 'SEP=,', '#', '# a', '\x1a', '\uFEFFa', ' a', 'a\r\nb', '"', "'=a", '.', 'None', 'nan', 'NA',
  'true', '1', '1,5', '2020-01-01', '1/22/2020', '\x01\x02\x03\x04\x05\x06', 'PK\x03\x04', 'a\uFFFFb',
  '__proto__', '__MACOSX/a', '__MACOSX/._a', 'a/', 'a.npy', 'PK\x06\x07123456789012',
];

test.each([
  ['a.npz', nd.savezSync, nd.loadSync],
  ['a.safetensors', nd.saveSafetensorsSync, nd.loadSafetensorsSync],
])('%s keeps every name', (file, save, load) => {
  const path = scratch()(file);
  const arrays = Object.fromEntries(NAMES.map((name, i) => [name, [i]]));
  save(path, arrays);
  expect(mapValues(load(path), (a) => a.tolist())).toEqual(arrays);
});

test('the notes of the Finder are still left out', () => {
  const notes = Uint8Array.of(0, 5, 22, 7, 0, 2, 0, 0);
  const zip = zipSync({ 'a.npy': npyOf("'u1'", '()', [7]), '__MACOSX/._a.npy': notes });
  expect(Object.keys(nd.loadSync(zip))).toEqual(['a']);
});

test('ma.dumps keeps every name of a field, or refuses one that would be padding', () => {
  const table = (names) => nd.ma.zeros([1], { dtype: { names, formats: names.map(() => 'V2') } });
  expect(nd.ma.loads(nd.ma.dumps(table(NAMES))).dtype.names).toEqual(NAMES);
  expect(() => nd.ma.dumps(table(['']))).toThrow(coded(TypeError, 'DTYPE', 'padding'));
});

test.each(NAMES)('CSV keeps %j as a name and as a first cell', (name) => {
  const path = scratch()('a.csv');
  for (const names of [[name], [name, 'z']]) {
    for (const length of [0, 2]) {
      nd.writeCsvSync(path, nd.ones([length, names.length]), { names });
      const back = nd.readCsvSync(path);
      expect([back.dtype.names, back.size]).toEqual([names, length]);
    }
  }
  nd.writeCsvSync(path, [name, 'q'], { header: false });
  expect(nd.readCsvSync(path, { header: false, dtype: 'U' }).tolist()).toEqual([name, 'q']);
});

test('names that come back as they are get nothing above them', () => {
  const path = scratch()('a.csv');
  nd.writeCsvSync(path, [[1.5, 2.5]], { names: ['id', '2020'] });
  expect(readFileSync(path, 'utf8')).toBe('id,"2020"\n1.5,2.5\n');
});
