/** JavaScript values that take their meaning from the array beside them. */
import * as nd from 'ndmask';
import { expect, test } from 'vitest';

const { array, ma } = nd;
const texts = (a) => a.tolist().map((bytes) => Buffer.from(bytes).toString());

test('bytes beside an array of bytes are one element', () => {
  const S = array(['ab', 'c'], { dtype: 'S2' });
  const x = S.get(0);
  for (const flags of [nd.isin(S, [x]), S.equal(x), nd.equal(x, S), ma.isin(S, new Set([x]))])
    expect(flags.tolist()).toEqual([true, false]);
  expect(texts(nd.setdiff1d(S, [x]))).toEqual(['c']);
  expect(texts(nd.union1d(S, [Buffer.from('abc')]))).toEqual(['ab', 'abc', 'c']);
  expect(texts(nd.append(S, x))).toEqual(['ab', 'c', 'ab']);
  expect(texts(nd.choose([1, 1], [S, x]))).toEqual(['ab', 'ab']);
  for (const { where } of [nd, ma]) expect(texts(where([true, false], S, x))).toEqual(['ab', 'ab']);
  expect(nd.append(S, 'xyz').dtype.toString()).toBe('<U3');
  expect(nd.append(array([1], { dtype: 'u1' }), x).tolist()).toEqual([1, 97, 98]);
});

test('objects and lists beside records are records', () => {
  const rec = array([{ x: 1, y: 2 }], { dtype: { x: 'i4', y: 'f4' } });
  expect(nd.isin(rec, rec.tolist()).tolist()).toEqual([true]);
  for (const row of [{ x: 3, y: 4 }, [3, 4]]) {
    const longer = nd.append(rec, row);
    expect([longer.dtype.equals(rec.dtype), longer.tolist()[1]]).toEqual([true, { x: 3, y: 4 }]);
  }
});

test('text beside datetimes is a datetime, in its own unit', () => {
  const days = array(['2024-01-01', '2024-01-02'], { dtype: 'M8[D]' });
  expect(nd.isin(days, ['2024-01-02', '2024-01-01T12']).tolist()).toEqual([false, true]);
  expect(String(nd.append(days, '2024-01-03T12').get(2))).toBe('2024-01-03T12');
  expect(String(nd.where([true, false], days, '2025-01-01').get(1))).toBe('2025-01-01');
  const mixed = nd.concatenate([days, ['never']], { dtype: 'O' });
  expect(mixed.get(2)).toBe('never');
});

test('keys may be large bigints beside uint64, and text beside long doubles', () => {
  const u64 = array([1n, 2n ** 63n, 2n ** 63n + 1n], { dtype: 'u8' });
  expect(nd.searchsorted(u64, 2n ** 63n + 1n)).toBe(2);
  expect(nd.searchsorted(u64, -1n)).toBe(0);
  expect(nd.isin(u64, [2n ** 63n]).tolist()).toEqual([false, true, false]);
  expect(nd.searchsorted(array(['1', '2', '10'], { dtype: 'g' }), '3')).toBe(2);
});

test.each([
  ['i8', 2n ** 60n + 1n],
  ['f4', 1.5],
  ['U1', 'a'],
  ['M8[D]', '2024-01-01'],
  ['O', 'a'],
])('gaps beside %s have no part in promotion', (dtype, value) => {
  const a = array([value], { dtype });
  for (const result of [
    nd.append(a, ma.masked),
    nd.concatenate([a, [null]]),
    nd.union1d(a, [null]),
    nd.where([true, false], a, [null, null]),
  ])
    expect([result.dtype, result.tolist()]).toEqual([a.dtype, [a.get(0), null]]);
});
