import { inspect } from 'node:util';

import fc from 'fast-check';
import { array, backend, Complex, finfo, frombuffer, LongDouble } from 'ndmask';
import { describe, expect, test } from 'vitest';

import numpy from '../../fixtures/longdouble.json' with { type: 'json' };
import { coded } from '../../support/errors.js';
import { exact, LONG_DOUBLE_DIGITS, sharesLongDouble } from './support/exact.js';

const AS_LONG = { dtype: 'longdouble' };
const OPERATIONS = ['add', 'subtract', 'multiply', 'divide'];
const column = (key) => numpy.computed.map((row) => row[key]);

describe.runIf(sharesLongDouble(numpy))('against NumPy', () => {
  test.each(numpy.parsed)('%s is parsed, printed and narrowed', (text, value, printed, double) => {
    const x = new LongDouble(text);
    expect([exact(x), String(x), exact(Number(x))]).toEqual([value, printed, double]);
  });

  test('arrays store what is parsed, in either byte order', () => {
    for (const dtype of ['<g', '>g']) {
      const a = array(
        numpy.parsed.map(([text]) => text),
        { dtype },
      );
      expect(a.tolist().map(exact)).toEqual(numpy.parsed.map((row) => row[1]));
      expect(a.astype('f8').tolist().map(exact)).toEqual(numpy.parsed.map((row) => row[3]));
    }
  });

  test.each(OPERATIONS)('%s of scalars', (name) => {
    const results = numpy.computed.map(({ a, b }) => exact(new LongDouble(a)[name](b)));
    expect(results).toEqual(column(name));
  });

  test.each(OPERATIONS)('%s of arrays', (name) => {
    const [a, b] = [array(column('a'), AS_LONG), array(column('b'), AS_LONG)];
    expect(a[name](b).tolist().map(exact)).toEqual(column(name));
  });
});

test('what is printed reads back as the same value', () => {
  const limit = 2n ** BigInt(LONG_DOUBLE_DIGITS);
  const texts = fc.tuple(fc.bigInt(-limit, limit), fc.integer({ min: -5000, max: 4950 }));
  fc.assert(
    fc.property(texts, ([digits, exponent]) => {
      const x = new LongDouble(`${digits}e${exponent}`);
      expect(exact(new LongDouble(String(x)))).toBe(exact(x));
    }),
  );
});

test('every double converts without loss, and compares as it does in JavaScript', () => {
  fc.assert(
    fc.property(fc.double(), fc.double(), (a, b) => {
      const x = new LongDouble(a);
      expect(Number(x)).toBe(a);
      expect(x.compare(b)).toBe(a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN);
      expect(x.equals(b)).toBe(a === b);
    }),
  );
});

test('it shows its digits in JSON, the console and a Complex', () => {
  const x = new LongDouble('0.1');
  expect(JSON.stringify([x])).toBe('["0.1"]');
  expect(inspect(x)).toBe("LongDouble('0.1')");
  expect(String(new Complex(x, -2))).toBe('(0.1-2j)');
  expect(Object.isFrozen(x)).toBe(true);
});

test.each(['', '.', 'e5', '1e', '0x10', '1,5', '--1', '1 2'])('%o is not a number', (text) => {
  expect(() => new LongDouble(text)).toThrow(coded(RangeError, 'VALUE', /a decimal number/));
});

test.each([[null], [undefined], [{}], [[1]]])('%o cannot be converted', (value) => {
  expect(() => new LongDouble(value)).toThrow(coded(TypeError, 'VALUE'));
  expect(() => new LongDouble(1).add(value)).toThrow(coded(TypeError, 'VALUE'));
});

test(`reductions keep the last bit on the ${backend().name} backend`, () => {
  const { eps } = finfo('longdouble');
  const above = new LongDouble(1).add(eps);
  const a = array([1, above], AS_LONG);
  expect(exact(array([1, eps], AS_LONG).sum())).toBe(exact(above));
  expect([exact(a.max()), a.argmax()]).toEqual([exact(above), 1]);
  expect(exact(a.ptp())).toBe(exact(eps));
  expect(a.equal(1).tolist()).toEqual([true, false]);
});

describe.runIf(process.arch === 'x64' && LONG_DOUBLE_DIGITS === 64)('the x87 format', () => {
  const MINUS_THREE = '00000000000000c000c0';

  test('is written with zeros in its padding', () => {
    for (const a of [array([-3], AS_LONG), array([-3]).astype('longdouble')]) {
      expect(Buffer.from(a.tobytes()).toString('hex')).toBe(MINUS_THREE.padEnd(32, '0'));
    }
  });

  test('is read whatever its padding holds', () => {
    const a = frombuffer(Buffer.from(MINUS_THREE.padEnd(32, 'f'), 'hex'), AS_LONG);
    expect([Number(a.get(0)), a.astype('f8').get(0)]).toEqual([-3, -3]);
  });

  test('is NaN without its leading bit, as the processor has it', () => {
    const a = frombuffer(Buffer.from('000000000000004000c0'.padEnd(32, '0'), 'hex'), AS_LONG);
    expect([Number(a.get(0)), a.astype('f8').get(0)]).toEqual([NaN, NaN]);
  });
});
