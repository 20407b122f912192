/** joinBy without sorting, against loops over every pair of rows. */
import { array, ma, random, recfunctions as rf } from 'ndmask';
import { expect, test } from 'vitest';

const draw = (count) => Number(random.randint(count));

function tableOf(keys) {
  return ma.array(
    keys.map((key, row) => [key, row]),
    { dtype: { id: '>f4', row: 'i4' } },
  );
}

const randomKeys = (pool) => Array.from({ length: draw(9) }, () => pool[draw(pool.length)]);
const isMatch = (a, b) => a.id !== null && a.id === b.id;

function joinedByLoops(left, right, jointype) {
  const result = left.flatMap((a) => {
    const partners = right.filter((b) => isMatch(a, b)).map((b) => b.row);
    if (partners.length === 0 && jointype !== 'inner') partners.push(null);
    return partners.map((row2) => ({ id: a.id, row1: a.row, row2 }));
  });
  const alone = jointype === 'outer' ? right.filter((b) => !left.some((a) => isMatch(a, b))) : [];
  return [...result, ...alone.map(({ id, row }) => ({ id, row1: null, row2: row }))];
}

test.each(['inner', 'leftouter', 'outer'])('%s keeps the order of the tables', (jointype) => {
  random.seed(3);
  const odd = [0, 1, 2, -0, NaN, null];
  for (let round = 0; round < 40; round++) {
    for (const sides of [
      [randomKeys(odd), randomKeys(odd)],
      [randomKeys(odd), [...new Set(randomKeys(odd))]],
      [randomKeys([0, 1, 2]), [2, 7, 0, 1]],
    ]) {
      const [left, right] = sides.map(tableOf);
      expect(rf.joinBy('id', left, right, { jointype, sort: false }).tolist()).toEqual(
        joinedByLoops(left.tolist(), right.tolist(), jointype),
      );
    }
  }
});

test('takes several keys of any dtype, and shares no memory with a table', () => {
  const dtype = { site: 'T', id: 'i8', value: 'f8' };
  const left = array(
    [
      ['b', 1, 10],
      ['a', 1, 20],
    ],
    { dtype },
  );
  const right = array(
    [
      ['a', 1, 1],
      ['b', 2, 2],
      ['b', 1, 3],
    ],
    { dtype },
  );
  const joined = rf.joinBy(['site', 'id'], left, right, { sort: false });
  left.field('value').fill(0);
  expect(joined.field('value1').tolist()).toEqual([10, 20]);
  expect(joined.field('value2').tolist()).toEqual([3, 1]);
});
