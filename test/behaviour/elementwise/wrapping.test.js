import { array } from 'ndmask';
import { expect, test } from 'vitest';

import { warningsOf } from '../../support/warnings.js';

const of = (dtype, values) => `nd.array(${values}, { dtype: '${dtype}' })`;

test('integers still wrap beside a whole number', () => {
  expect(array([30_000], { dtype: 'int16' }).multiply(2).tolist()).toEqual([60_000 - 2 ** 16]);
});

test.each([
  [`${of('>i2', '[1, 30000]')}.multiply(2.0)`, 'multiply(30000, 2) wrapped around in int16'],
  [`nd.subtract(5, ${of('u1', '[5, 6]')})`, 'subtract(5, 6)'],
  [`${of('i8', '[2n ** 63n - 1n]')}.add(1)`, 'add(9223372036854775807, 1)'],
  [`nd.power(2, ${of('u8', '[2n ** 62n]')})`, 'power(2, 4611686018427387904)'],
  [`${of('i1', '[-128]')}.floorDivide(-1)`, 'floorDivide(-128, -1)'],
  [
    `const a = nd.zeros(400_001, { dtype: 'i4' }); a.set([300_000], -(2 ** 31)); a.subtract(1, { out: a })`,
    'subtract(-2147483648, 1)',
  ],
])('%s warns once', (script, start) => {
  const warnings = warningsOf(`{ ${script} } { ${script} }`);
  expect(warnings).toEqual([
    { code: 'NDMASK_INTEGER_WRAP', message: expect.stringContaining(start) },
  ]);
  expect(warnings[0].message).toMatch(/dtype: 'float64'.*bigint/);
});

test('nothing warns unless a valid result wraps beside a number', () => {
  const large = of('i2', '[30000, 1]');
  const scripts = [
    `${large}.multiply(2n)`,
    `${large}.multiply(${large})`,
    `${large}.multiply(2.5)`,
    `${large}.multiply(2, { dtype: 'f8' })`,
    `${large}.multiply(2, { where: [false, true] })`,
    `nd.ma.maskedGreater(${large}, 5).multiply(2)`,
    `${large}.add(2767)`,
    `${of('i2', '[]')}.add(1)`,
    `${of('i1', '[-2]')}.power(7)`,
    `${of('u1', '[3]')}.subtract(3)`,
    `${of('u8', '[2n ** 64n - 2n]')}.add(1)`,
  ];
  expect(warningsOf(scripts.join(';'))).toEqual([]);
});
