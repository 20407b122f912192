/** Formulas from a client that means no good. */
import { evaluate, ma, zeros } from 'ndmask';
import { expect, test } from 'vitest';

import { Random } from '../../backends/support/random.js';
import { coded } from '../../support/errors.js';
import { outcomeOf } from '../../support/surface.js';

const variables = {
  red: zeros(40),
  nir: ma.ones([2, 40], { dtype: 'i2' }),
  gain: 2,
  absent: undefined,
  site: { height: 3 },
};

test.each([
  ['', 1, 'expected a value, got the end'],
  ['red +', 6, 'expected a value'],
  ['(red', 5, "expected ')'"],
  ['red nir', 5, 'expected an operator'],
  ['red and nir', 5, 'use &'],
  ['red; 1', 4, "unexpected ';'"],
  ['red[0]', 4, "unexpected '['"],
  ['1 + rde', 5, "did you mean 'red'"],
  ['site.hieght', 1, "did you mean 'height'"],
  ['2 * sqr(red)', 5, "did you mean 'sqrt'"],
  ['sqrt(red, nir)', 1, 'takes 1 argument, got 2'],
  ['max(red, nir)', 1, 'use maximum'],
  ['mean(red, axes=0)', 1, "did you mean 'axis'"],
  ['maskedInvalid(red)', 1, 'use ma.evaluate'],
  ['red + None', 7, 'cannot take None'],
  ['1 + absent', 5, "'absent' is undefined"],
  ['site + 1', 1, 'must be an array or a scalar'],
])('%j is refused at column %i', (formula, column, text) => {
  const error = outcomeOf(evaluate, [formula, variables]);
  expect(error).toEqual(coded(RangeError, 'FORMULA', text));
  expect([error.column, error.message]).toEqual([
    column,
    expect.stringContaining(`column ${column}`),
  ]);
});

test.each([
  'constructor',
  '__proto__',
  'toString',
  'hasOwnProperty',
  'prototype',
  'length',
  'shape',
  'process',
])('%s reaches nothing', (name) => {
  for (const formula of [
    name,
    `${name}(red)`,
    `red.${name}`,
    `site.${name}`,
    `gain.${name}`,
    `sum(red, ${name}=1)`,
  ]) {
    for (const scope of [variables, zeros(2, { dtype: [['red', 'f4']] })])
      expect(() => evaluate(formula, scope), formula).toThrow(coded(RangeError, 'FORMULA'));
  }
});

test.each([
  ['maxLength', ' '.repeat(4096) + '1', {}],
  ['maxLength', 'red + 1', { maxLength: 6 }],
  ['maxDepth', '('.repeat(2000) + '1' + ')'.repeat(2000), {}],
  ['maxDepth', '-'.repeat(4000) + '1', {}],
  ['maxDepth', 'red' + '+1'.repeat(2000), {}],
  ['maxDepth', 'sqrt(sqrt(sqrt(red)))', { maxDepth: 2 }],
  ['maxSize', 'red + nir', { maxSize: 79 }],
  ['maxSize', 'sum(row * column)', {}],
])('%s is a limit (%#)', (limit, formula, options) => {
  const scope = { ...variables, row: zeros(1e5), column: zeros([1e5, 1]) };
  expect(() => evaluate(formula, scope, options)).toThrow(coded(RangeError, 'LIMIT', limit));
});

test.each(['9 ** 9 ** 9', '1 << 10 ** 12', '(2 ** 1000) ** 1000'])(
  '%s is not computed',
  (formula) => {
    expect(() => evaluate(formula, {})).toThrow(coded(RangeError, 'VALUE', 'bits'));
  },
);

test('any text gives an array or an error with a code', () => {
  const words =
    `red nir gain site.height 0 1 2.5 1e400 3j 99999999999999999999 True None + - * / // % ** < == & | ~ << >>
    ( ( ) ) , sqrt( sum( argmax( where( clip( round( int8( filled( ldexp( maskedWhere( median( ,axis=0) ,axis=(0,1)) ,ddof=-1) ,keepdims=2) . = é \0 😀`.split(
      /\s+/,
    );
  const random = new Random('parser');
  const outcomes = new Set();
  const seeds = [
    '( nir - red ) / ( nir + gain )',
    'sum( clip( nir , 1 , red ) ,axis=0)',
    'round( 2 ** 1 , 1 ) << ~ 1',
  ];
  for (let round = 0; round < 6000; round++) {
    const parts = random.pick(seeds).split(' ');
    for (let left = random.integer(1, 3); left > 0; left--)
      parts.splice(random.integer(0, parts.length), random.integer(0, 1), random.pick(words));
    const outcome = outcomeOf(ma.evaluate, [parts.join(' '), variables]);
    const isCoded =
      outcome.code?.startsWith('ERR_NDMASK_') && outcome.code !== 'ERR_NDMASK_BACKEND';
    outcomes.add(
      outcome instanceof ma.MaskedArray
        ? 'array'
        : isCoded
          ? 'refused'
          : `${parts.join(' ')}: ${outcome}`,
    );
  }
  expect(outcomes).toEqual(new Set(['array', 'refused']));
});
