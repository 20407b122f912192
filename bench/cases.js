/**
 * What is timed, and how fast it should be. A peer gets a case as JSON and runs its `operation`.
 * A target names a `peer`, or `others` for the fastest one besides NumPy and the limits. ndmask
 * should be `faster` than it by a factor, or take at most `within` times as long.
 */

const overNumpy = (faster) => ({ peer: 'numpy', faster });
const overOthers = (faster) => ({ peer: 'others', faster });
const overLoop = (faster) => ({ peer: 'loop', faster });
const within = (factor, peer) => ({ peer, within: factor });

const EACH_AXIS = [null, 0, 1];

/** Expands rows of `[operations, targets, properties]` to a case for each operation and axis. */
const casesOf = (...rows) =>
  rows.flatMap(([operations, targets, { axes = [null], ...properties } = {}]) =>
    operations.flatMap((operation) =>
      axes.map((axis) => ({
        name: axes.length > 1 ? `${operation}:${axis ?? 'all'}` : operation,
        operation,
        axis,
        targets,
        ...properties,
      })),
    ),
  );

const ONE_PASS = ['sum', 'mean', 'min', 'max', 'argmax'];
const MOMENTS = ['var', 'std'];
const REDUCTION = { axes: EACH_AXIS, limit: 'read' };

export const MASKED = casesOf(
  [ONE_PASS, [overNumpy(10), overOthers(1.25), within(1.3, 'read')], REDUCTION],
  [MOMENTS, [overNumpy(25), overOthers(1.5)], REDUCTION],
  [['median'], [overNumpy(10), overOthers(1.5)], { axes: EACH_AXIS }],
  [['quantile'], [overNumpy(10), overOthers(1.5)], { q: 0.9 }],
  // Plain NumPy sorts the values under the mask too, and so has another result.
  [['sort'], [overNumpy(10), within(1.5, 'plain')], { unchecked: 'plain' }],
  [['add'], [overNumpy(2.5)]],
  [['divide'], [overNumpy(6)]],
  [['addOut', 'divideOut'], [within(1.3, 'copy')], { limit: 'copy' }],
  [['maskedInvalid', 'compressed'], [overNumpy(2.5)]],
  [['filled'], [overNumpy(2.5)], { fill: -1 }],
  // What any new result of this size costs.
  [['plainCopy'], []],
);

export const SMALL = casesOf([[...ONE_PASS, ...MOMENTS], [overNumpy(5)]]);

const castTo = (to, target) => [['astype'], [target], { name: to, to }];

export const CASTS = casesOf(
  castTo('float16', overNumpy(4)),
  castTo('bfloat16', within(1, 'torch')),
  castTo('float8_e4m3fn', within(1, 'torch')),
  castTo('float8_e5m2', within(1, 'torch')),
);

export const RECORDS = casesOf(
  [
    ['pack', 'unpack'],
    [overNumpy(2), overLoop(3)],
  ],
  [['fieldMean'], [overNumpy(5)], { limit: 'read' }],
);

export const CSV = casesOf([['readCsv'], [overNumpy(5)]]);

export const LISTS = casesOf(
  [['fromObjects'], []],
  [['toObjects', 'fromNumbers', 'toNumbers'], [within(2, 'loop')]],
);

export const FORMULAS = casesOf(
  [['ratio'], [overOthers(0.9)], { formula: '(a - b) / (a + b)' }],
  [['polynomial'], [overOthers(1)], { formula: '(a * b + a) * a - b * 3 + 1' }],
  [['rmse'], [overOthers(1.5)], { formula: 'sqrt(mean((a - b) ** 2))' }],
  [['calibrate'], [overOthers(1.3)], { formula: 'mean(a * 0.01 + 273.15)' }],
);

export const SERIES = casesOf(
  [['groupMean'], [overOthers(0.9)], { groups: 100 }],
  [['groupStd'], [overOthers(0.9)], { groups: 100_000 }],
  [['resample'], [overOthers(2)]],
  [['rollingMean'], [overOthers(1.2)], { window: 100 }],
  [['rollingMedian'], [overOthers(1.3)], { window: 101 }],
  [['ffill'], [overOthers(1.2)]],
);

export const FALLBACK = casesOf([
  [...ONE_PASS, ...MOMENTS],
  [within(2, 'loop')],
  { axes: EACH_AXIS },
]);

export const hasNumpyTarget = ({ targets }) => targets.some(({ peer }) => peer === 'numpy');

export const CLIFFS = MASKED.filter(hasNumpyTarget).map((benchCase) => ({
  ...benchCase,
  targets: [overNumpy(1)],
}));

export const GROWTH = CLIFFS.map((benchCase) => ({ ...benchCase, targets: [within(13, 'tenth')] }));

/** The most memory beyond a call's result. */
export const MOST_EXTRA_BYTES = 16e6;
