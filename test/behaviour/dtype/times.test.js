import fc from 'fast-check';
import { array, Datetime64, ma, Timedelta64 } from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

test('milliseconds print and parse as Date does', () => {
  const dates = fc.date({
    min: new Date('0000-01-01Z'),
    max: new Date('9999-12-31Z'),
    noInvalidDate: true,
  });
  fc.assert(
    fc.property(dates, (date) => {
      const text = date.toISOString();
      expect(`${String(array([date]).get(0))}Z`).toBe(text);
      expect(new Datetime64(text).toDate()).toEqual(date);
    }),
    { seed: 3 },
  );
});

test('every count of every unit survives its own text', () => {
  const counts = fc.bigInt({ min: -(2n ** 63n) + 1n, max: 2n ** 63n - 1n });
  const units = fc.constantFrom(...'Y M W D h m s ms us ns ps fs as'.split(' '));
  fc.assert(
    fc.property(counts, units, (count, unit) => {
      expect(new Datetime64(String(new Datetime64(count, unit)), unit).value).toBe(count);
    }),
    { seed: 4, numRuns: 300 },
  );
});

test('nanoseconds stay whole through arithmetic and JSON', () => {
  const stamps = array(['2262-04-11T23:47:16.854775806'], { dtype: 'M8[ns]' });
  const later = stamps.add(new Timedelta64(1, 'ns'));
  expect(later.get(0)).toEqual(expect.objectContaining({ value: 2n ** 63n - 1n, unit: 'ns' }));
  expect(JSON.stringify(later)).toBe('["2262-04-11T23:47:16.854775807"]');
});

test('a time that its unit cannot count throws with its index', () => {
  const years = array(['2000', '2300'], { dtype: 'M8' });
  expect(() => years.astype('M8[ns]')).toThrow(coded(RangeError, 'VALUE', 'at [1]: 2300'));
  expect(
    ma
      .array(years, { mask: [0, 1] })
      .astype('M8[ns]')
      .count(),
  ).toBe(1);
});

test('beside datetimes, text and Dates are datetimes', () => {
  const days = ma.array(['2024-02-28', null, '2024-03-01'], { dtype: 'M8[D]' });
  expect(days.greater('2024-02-29').tolist()).toEqual([false, null, true]);
  expect(String(days.subtract(new Date('2024-02-28T00:00Z')).max())).toBe('172800000 milliseconds');
});

test('NaT under a mask affects nothing', () => {
  const spans = ma.array([4, 'NaT', 7], { dtype: 'm8[s]', mask: [0, 1, 0] });
  expect([spans.min(), spans.max(), spans.mean()].map(({ value }) => value)).toEqual([4n, 7n, 5n]);
  expect([spans.argmax(), spans.cumsum().get(2).value]).toEqual([2, 11n]);
});

test('scalars compare across units, and NaT equals nothing', () => {
  expect(new Datetime64('2024-03').equals(new Datetime64('2024-03-01T00:00'))).toBe(true);
  expect(new Timedelta64(1, 'h').compare(new Timedelta64(3601, 's'))).toBe(-1);
  expect(new Datetime64('NaT').equals(new Datetime64('NaT'))).toBe(false);
});

test('a unit is not an option', () => {
  expect(() => new Timedelta64(5, { unit: 's' })).toThrow(coded(TypeError, 'DTYPE'));
});
