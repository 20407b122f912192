/** joinBy and findDuplicates, against loops over every pair of rows. */
import { arange, array, ma, pack, random, recfunctions as rf } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const KEYS = [0, 1, 2, -0, NaN, null];
const draw = (count) => Number(random.randint(count));

function randomTable() {
  const rows = Array.from({ length: draw(9) }, (_, row) => [KEYS[draw(6)], KEYS[draw(3)], row]);
  return ma.array(rows, { dtype: { j: 'f4', k: '>i2', row: 'i4' } });
}

const isMatch = (a, b) => a.j !== null && a.j === b.j && a.k === b.k;
/** NaN goes after the numbers, and masked after NaN. */
const rankOf = ({ j, k }) => (j === null ? 9 : Number.isNaN(j) ? 8 : j) * 10 + k;
const byKey = (a, b) => rankOf(a) - rankOf(b);

function joinedByLoops(left, right, jointype) {
  const result = left.flatMap((a) => {
    const partners = right.filter((b) => isMatch(a, b)).map((b) => b.row);
    if (partners.length === 0 && jointype !== 'inner') partners.push(null);
    return partners.map((row2) => ({ j: a.j, k: a.k, row1: a.row, row2 }));
  });
  const alone = jointype === 'outer' ? right.filter((b) => !left.some((a) => isMatch(a, b))) : [];
  result.push(...alone.map(({ j, k, row }) => ({ j, k, row1: null, row2: row })));
  return result.sort(byKey);
}

describe('joinBy', () => {
  test.each(['inner', 'leftouter', 'outer'])(
    '%s, with repeated, NaN and masked keys',
    (jointype) => {
      random.seed(1);
      for (let round = 0; round < 60; round++) {
        const [left, right] = [randomTable(), randomTable()];
        expect(rf.joinBy(['j', 'k'], left, right, { jointype }).tolist()).toEqual(
          joinedByLoops(left.tolist(), right.tolist(), jointype),
        );
      }
    },
  );

  test('joins tables too long for a loop over pairs', () => {
    const id = arange(50_000);
    const side = (ids) => pack({ id: ids, value: ids }, { id: 'i4', value: 'f8' });
    const joined = rf.joinBy('id', side(id.index('::-1')), side(id.multiply(2)));
    expect(joined.size).toBe(25_000);
    expect(joined.field('value1').equal(joined.field('value2')).all()).toBe(true);
  });

  const keyed = (kind, ...keys) =>
    array(
      keys.map((key) => [key]),
      { dtype: [['id', kind]] },
    );

  test.each([
    ['U1', ['a', 'b'], 'U3', ['abc', 'b'], ['b']],
    ['i8', [1, 2], 'f4', [1.5, 2], [2]],
    ['O', ['b', 'a'], 'T', ['a'], ['a']],
    [
      ['i2', [2]],
      [
        [1, 2],
        [1, 3],
      ],
      ['i4', [2]],
      [[1, 3]],
      [[1, 3]],
    ],
    [{ id: 'i2' }, [[1], [2]], { id: 'f4' }, [[2]], [{ id: 2 }]],
  ])('promotes a key of %j', (leftKind, left, rightKind, right, want) => {
    const joined = rf.joinBy('id', keyed(leftKind, ...left), keyed(rightKind, ...right));
    expect(joined.field('id').tolist()).toEqual(want);
  });

  test('refuses keys that would only seem equal', () => {
    const join =
      (...sides) =>
      () =>
        rf.joinBy('id', ...sides);
    const rounds = coded(RangeError, 'VALUE', 'would round');
    expect(join(keyed('i8', 2n ** 53n + 1n), keyed('u8', 2n ** 53n))).toThrow(rounds);
    expect(join(keyed('i8', 2n ** 63n - 1n), keyed('u8', 2n ** 63n))).toThrow(rounds);
    expect(join(keyed('i4', 1), keyed('U1', '1'))).toThrow(coded(TypeError, 'DTYPE'));
  });

  test('puts defaults under the mask, and in the fill value', () => {
    const right = array([[2, 20]], { dtype: { id: 'i4', x: 'i4' } });
    const options = { jointype: 'leftouter', defaults: { x: -5 } };
    const joined = rf.joinBy('id', keyed('i4', 1, 2), right, options);
    for (const plain of [joined.data, joined.filled()])
      expect(plain.field('x').tolist()).toEqual([-5, 20]);
  });

  test.each([
    ['FIELD', 'nope', {}],
    ['FIELD', ['j', 'j'], {}],
    ['ARGUMENT', [], {}],
    ['FIELD', 'j', { r1postfix: '', r2postfix: '' }],
    ['ARGUMENT', 'j', { jointype: 'left' }],
  ])('throws %s for the key %j with %j', (topic, key, options) => {
    const run = () => rf.joinBy(key, randomTable(), randomTable(), options);
    expect(run).toThrow(coded(RangeError, topic));
  });
});

describe('findDuplicates', () => {
  test.each([true, false])('with ignoremask %s', (ignoremask) => {
    random.seed(2);
    for (let round = 0; round < 60; round++) {
      const a = randomTable();
      const all = a.tolist();
      const want = all
        .filter((x) => all.some((y) => x !== y && x.j === y.j && !(ignoremask && x.j === null)))
        .sort((x, y) => byKey({ ...x, k: 0 }, { ...y, k: 0 }));
      const [found, index] = rf.findDuplicates(a, { key: 'j', ignoremask, returnIndex: true });
      expect(found.tolist()).toEqual(want);
      expect(index.tolist()).toEqual(want.map(({ row }) => BigInt(row)));
    }
  });

  test('takes plain arrays, and keys at any depth', () => {
    const a = array(
      [
        [1, [7]],
        [2, [8]],
        [3, [7]],
      ],
      { dtype: { id: 'i4', inner: { x: 'i4' } } },
    );
    expect(rf.findDuplicates(a, { key: 'x' }).field('id').tolist()).toEqual([1, 3]);
    expect(rf.findDuplicates([3, 1, 3]).tolist()).toEqual([3, 3]);
  });
});
