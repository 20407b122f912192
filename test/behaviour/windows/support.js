import { expect } from 'vitest';

/** Lists of numbers and nulls that differ by little beside each expected value, or beside 1. */
export function expectNear(actual, expected, tolerance = 1e-12) {
  const snapped = actual.map((x, i) => {
    const wanted = expected[i];
    const room = tolerance * Math.max(Math.abs(wanted), 1);
    return x !== null && wanted !== null && Math.abs(x - wanted) <= room ? wanted : x;
  });
  expect(snapped).toEqual(expected);
}
