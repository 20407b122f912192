import { array } from 'ndmask';
import { expect, test } from 'vitest';

import numpy from '../../fixtures/dtypes.json' with { type: 'json' };
import { coded } from '../../support/errors.js';
import { sharesLongDouble } from '../formats/support/exact.js';
import { SMALL_FLOATS } from '../formats/support/small-floats.js';

function allows(from, to, casting) {
  try {
    array([1], { dtype: from }).astype(to, { casting });
    return true;
  } catch (error) {
    if (coded(TypeError, 'CAST', `under the rule '${casting}'`).asymmetricMatch(error))
      return false;
    throw error;
  }
}

const names = Object.keys(numpy.strictestRule);
const portable = names.filter((name) => sharesLongDouble(numpy) || !/^[gG]$/.test(name));

test.each(portable)('astype from %s allows what NumPy allows', (from) => {
  for (const to of portable) {
    const strictest = numpy.strictestRule[from][names.indexOf(to)];
    const allowed = numpy.rules.filter((casting) => allows(from, to, casting));
    expect(allowed, `to ${to}`).toEqual(numpy.rules.slice(strictest));
  }
});

const integersOf = (Integers) => Integers.from({ length: 256 }, (_, i) => i);

test.each([
  ...SMALL_FLOATS,
  { name: 'bool', values: [0, 1] },
  { name: 'int8', values: integersOf(Int8Array) },
  { name: 'uint8', values: integersOf(Uint8Array) },
])('a cast from $name to a small float is safe if it changes no value', ({ name, values }) => {
  for (const target of SMALL_FLOATS) {
    const keepsAll = values.every((x) => Object.is(target.nearest(x), x));
    expect(allows(name, target.name, 'safe'), target.name).toBe(keepsAll);
    expect(allows(name, target.name, 'same_kind'), target.name).toBe(true);
  }
});

test.each(SMALL_FLOATS)('$name widens safely, and becomes an integer only unsafely', ({ name }) => {
  for (const wide of ['float32', 'float64', 'longdouble', 'complex64']) {
    expect([allows(name, wide, 'safe'), allows(wide, name, 'safe')]).toEqual([true, false]);
  }
  expect(allows(name, 'int64', 'same_kind')).toBe(false);
  expect(allows(name, 'int64', 'unsafe')).toBe(true);
});

test('an unknown rule is an error', () => {
  expect(() => array([1]).astype('f4', { casting: 'sameKind' })).toThrow(
    coded(RangeError, 'ARGUMENT', /'same_kind'/),
  );
});
