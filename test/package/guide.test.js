import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';

import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { findGuideRows } from './docs/blocks.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const answers = JSON.parse(read('../fixtures/guide.json'));
const rows = findGuideRows(read('../../docs/numpy-guide.md'));

test('every row of the guide for NumPy users has a recorded answer', () => {
  expect(rows.map(([python]) => python)).toEqual(Object.keys(answers));
});

test.each(rows)('%s is %s', (python, javascript) => {
  const body = javascript.replace(/[^;]*$/, 'return $&');
  const run = runInThisContext(`(nd, a, v) => { ${body} }`);
  const result = run(nd, nd.arange(12).reshape([3, 4]), nd.array([3, 1, 2, 1]));
  expect(inspect(nd.asarray(result))).toBe(answers[python]);
});
