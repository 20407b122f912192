import { readFileSync } from 'node:fs';

import { finfo } from 'ndmask';
import { expect, test } from 'vitest';

import { LONG_DOUBLE_DIGITS } from '../formats/support/exact.js';
import { FLOAT_NAMES } from '../formats/support/small-floats.js';

const page = readFileSync(new URL('../../../docs/limits.md', import.meta.url), 'utf8');
const [header, , ...rows] = page
  .split(/^## /m)
  .find((section) => section.startsWith('All formats'))
  .match(/^\|.*\|/gm)
  .map((line) => line.match(/[^|`\s]+/g));

test('the table in the docs lists every format', () => {
  expect(rows.map(([name]) => name)).toEqual(FLOAT_NAMES);
});

/** A cell is a power of 2, or a decimal that reads back as the value. */
function holds(cell, value) {
  const [, power] = /^2\^(-?\d+)$/.exec(cell) ?? [];
  const decimal = power === undefined ? cell : powerOfTwo(BigInt(power));
  return typeof value === 'number' ? value === Number(decimal) : value.equals(decimal);
}

function powerOfTwo(exponent) {
  return exponent < 0n ? `${5n ** -exponent}e${exponent}` : String(2n ** exponent);
}

// The row of longdouble is that of the x87.
const isHere = ([name]) =>
  name !== 'longdouble' || (LONG_DOUBLE_DIGITS === 64 && process.arch === 'x64');

test.each(rows.filter(isHere))('the table in the docs is right about %s', (name, ...cells) => {
  const wrong = header.slice(1).filter((field, i) => !holds(cells[i], finfo(name)[field]));
  expect(wrong).toEqual([]);
});
