/** The masked reductions. A peer gets a case as JSON, and calls its operation of that name. */

/** `targets` has the least speed-up over each peer that ndmask aims for. */
const OPERATIONS = [
  { operation: 'mean', targets: { 'numpy.ma': 6 } },
  { operation: 'min', targets: { 'numpy.ma': 6 } },
  { operation: 'std', targets: { 'numpy.ma': 6 } },
];

const AXES = [null, 0, 1];

export const CASES = OPERATIONS.flatMap((row) =>
  AXES.map((axis) => ({
    ...row,
    axis,
    name: `${row.operation}, ${axis === null ? 'whole' : `axis ${axis}`}`,
  })),
);
