/** Numbers and nulls, with the expected value in place of each that is near it, relative to it or to 1. */
export function snapped(actual, expected, tolerance = 1e-12) {
  return actual.map((x, i) => {
    const wanted = expected[i];
    const room = tolerance * Math.max(Math.abs(wanted), 1);
    return x !== null && wanted !== null && Math.abs(x - wanted) <= room ? wanted : x;
  });
}
