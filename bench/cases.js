/** The rows of the benchmark. A peer gets a case as JSON, and calls its operation of that name. */

/** `target` is the least speed-up over numpy.ma that ndmask aims for. */
const OPERATIONS = [
  { operation: 'mean', target: 6 },
  { operation: 'min', target: 6 },
  { operation: 'std', target: 6 },
];

const AXES = [null, 0, 1];

export const CASES = OPERATIONS.flatMap((row) =>
  AXES.map((axis) => ({
    ...row,
    axis,
    name: `${row.operation}, ${axis === null ? 'whole' : `axis ${axis}`}`,
  })),
);
