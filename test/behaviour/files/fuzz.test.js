/** Damaged files give arrays that can be used, or a coded error. NDMASK_ROUNDS asks for more. */
import fc from 'fast-check';
import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { contents, mapValues, RECORDED, unpacked } from './support/files.js';

const { NDMASK_SEED = 0, NDMASK_ROUNDS = 1 } = process.env;
const RUNS = { seed: Number(NDMASK_SEED), numRuns: 1000 * Number(NDMASK_ROUNDS) };

const WORDS = `( ) [ ] { } , : ' " \\ - 0 9 L e j . None True null 99999999999 V0 U O T () [] \\x`;
const piece = fc.oneof(
  fc.uint8Array({ maxLength: 2 }),
  fc.constantFrom(...WORDS.split(' '), '\u00FF'.repeat(4)).map((w) => Buffer.from(w, 'latin1')),
);
const edit = fc.tuple(fc.noBias(fc.nat()), piece, fc.constantFrom('over', 'over', 'into', 'cut'));

function edited(file, [place, bytes, how]) {
  const at = place % (file.length + 1);
  const rest = how === 'cut' ? [] : [bytes, file.subarray(how === 'over' ? at + bytes.length : at)];
  return Buffer.concat([file.subarray(0, at), ...rest]);
}

function fuzz(files, read) {
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  const property = fc.property(fc.constantFrom(...files), edits, (file, changes) => {
    try {
      read(changes.reduce(edited, file), file);
      outcomes.add('read');
    } catch (error) {
      if (!/^ERR_NDMASK_(?:FILE|LIMIT)$/.test(error.code)) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, RUNS);
  return outcomes.size;
}

const filesOf = (group) => Object.values(group).map(({ file }) => unpacked(file));

test('.npy', () => {
  const files = filesOf({ ...RECORDED.npy, ...RECORDED.foreign });
  expect(fuzz(files, (bytes) => nd.loadSync(bytes).copy())).toBe(2);
});

test('.npz, whose checksums let no other arrays through', () => {
  const read = (bytes) => mapValues(nd.loadSync(bytes), contents);
  const compare = (bytes, original) => expect(read(bytes)).toEqual(read(original));
  expect(fuzz(filesOf(RECORDED.npz), compare)).toBe(2);
});

test('safetensors', () => {
  const read = (bytes) => mapValues(nd.loadSafetensorsSync(bytes), contents);
  expect(fuzz([unpacked(RECORDED.safetensors.file)], read)).toBe(2);
});

test.each(['i2', 'c8'])('text as %s', (dtype) => {
  const read = (bytes) => nd.fromfile(bytes, { sep: ',', dtype });
  expect(fuzz([Buffer.from('1, -20,\n300,4')], read)).toBe(2);
});
