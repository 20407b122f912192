/** The two promises about masks, held for every export. One that is new must keep them, or be listed. */
import { inspect } from 'node:util';

import * as nd from 'ndmask';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';

import { ARGUMENT_LISTS, makers, outcomeOf, SURFACE } from '../../support/surface.js';

const { ma } = nd;
const names = (text) => new Set(text.trim().split(/\s+/));

const TAKES_NO_ARRAY = names(`
  backend setThreads errstate floatStatus setPrintoptions getPrintoptions dtype slice isdtype
  issubdtype promoteTypes broadcastShapes ndindex zeros ones empty eye identity indices frombuffer
  fromfunction ma.zeros ma.ones ma.empty ma.identity ma.indices ma.frombuffer ma.fromfunction
  random.rand random.randn random.random
  recfunctions.getNames recfunctions.getNamesFlat recfunctions.flattenDescr
  recfunctions.getFieldstructure ma.makeMaskDescr .baseclass
`);

const TAKES_AN_OBJECT_FIRST = names(
  'evaluate ma.evaluate recfunctions.joinBy recfunctions.applyAlongFields applyAlongAxis applyOverAxes ma.applyAlongAxis ma.applyOverAxes pack random.normal random.uniform',
);

/** The tests of each format show what it does with masks. */
const TAKES_A_FILE = /^(ma)?\.?(load|save|dump|read|write|fromfile|tofile)/;

const EXISTS_TO_SHOW_THE_DATA = names(`
  serialize deserialize ma.getdata ma.fromflex .data .base .toflex .torecords
`);

/** Their results need no mask, for the reason given. */
const ANSWERS_WITHOUT_A_MASK = names(
  [
    // A summary holds only valid elements; its statistics are masked where there are none.
    `summarize`,
    // A masked key belongs to no group, and a masked element is not counted.
    'groupBy Groups.count',
    // They count the valid elements.
    'histogram histogram2d histogramBinEdges bincount',
    // Their statistics are swept one by one, and a count uses up the mask.
    'rolling ewm rolling().count',
    // They describe the array, and not its values.
    `canCast constants finfo iinfo minScalarType resultType ndim shape size ma.ndim ma.shape ma.size
     .dtype .shape .strides .ndim .size .itemsize .nbytes .flags .fillValue .hardmask .iscontiguous
     ma.isMA ma.isMask ma.isMaskedArray ma.defaultFillValue ma.minimumFillValue ma.maximumFillValue
     ma.commonFillValue`,
    // They report or use up the mask.
    `ma.count ma.countMasked ma.clumpMasked ma.isMasked ma.getmask ma.getmaskarray ma.makeMask ma.maskOr
     ma.maskAnd ma.flattenMask ma.filled .mask .recordmask .sharedmask .count .filled .tobytes .assign recfunctions.assignFieldsByName`,
    // It writes `missing` for each gap.
    'ma.encode',
    // Masked elements have a place in the order.
    'argsort ma.argsort argpartition lexsort searchsorted .argsort .argpartition .searchsorted',
    // Masked elements are not true, point nowhere, and equal each other.
    'countNonzero delete allclose ma.allclose arrayEqual ma.allequal',
    // A masked element of the second set matches nothing, and numpy.ma gives it a row of zeros.
    'isin ma.isin setdiff1d ma.setdiff1d ma.vander',
  ].join(' '),
);

const isArray = (value) => value instanceof nd.NDArray || value instanceof ma.MaskedArray;
const isIterator = (value) =>
  typeof value === 'object' &&
  value !== null &&
  Symbol.iterator in value &&
  !ArrayBuffer.isView(value);

/** All that a user can see of a value without asking for the data under a mask. */
function visible(value) {
  if (value instanceof Error) return value.code ?? value.name;
  if (isArray(value))
    return [
      value.constructor.name,
      String(value.dtype),
      value.shape,
      outcomeOf(() => value.tolist(), []),
    ];
  if (isIterator(value)) return Array.from(value, visible);
  return value?.constructor === Object ? Object.values(value).map(visible) : inspect(value);
}

function showsAMask(value) {
  if (value === ma.masked || value === null || value instanceof Error) return true;
  if (value instanceof ma.MaskedArray) return ma.isMasked(value) || value.size === 0;
  if (value instanceof nd.RecordView) return showsAMask(value.tolist());
  if (typeof value === 'string') return value.includes('--');
  if (isArray(value)) return value.size === 0;
  const parts = isIterator(value)
    ? [...value]
    : value?.constructor === Object
      ? Object.values(value)
      : [false];
  return parts.length === 0 || parts.some((part) => part !== false && showsAMask(part));
}

const [float64, int16] = [nd.finfo('f8'), nd.iinfo('i2')];
const SAMPLES = [
  ['f8', [2, null, 1, 0, 1, 2, null, 3, 1], [1, NaN, Infinity, float64.min]],
  ['f8', [null, NaN, float64.max, -Infinity, null], [0, -Infinity, float64.max]],
  ['i2', [1, 0, null, 2, 2, null, 1], [1, 0, int16.min, int16.max]],
  ['u1', [255, null, 0, null, 3], [1, 0, 255]],
  ['?', [true, null, false], [false, true]],
  ['U3', ['1', null, '20'], ['1', 'x', '999']],
  ['m8[s]', [2, null, 5], [1, 'NaT']],
  ['f8', [null], [1, NaN]],
];

// Fits of so few points warn of their rank.
const warnings = vi.spyOn(process, 'emitWarning').mockReturnValue();
afterAll(() => warnings.mockRestore());

const subjects = [...SURFACE].filter(
  ([name]) =>
    !TAKES_NO_ARRAY.has(name) && !TAKES_A_FILE.test(name) && !EXISTS_TO_SHOW_THE_DATA.has(name),
);

describe.each(subjects)('%s', (name, fn) => {
  const takes = (list) =>
    [SAMPLES[2], ['f8', [1], [1]], ['i2', [1], [1]], ['?', [true], [true]]].some(
      ([dtype, values, [hidden]]) => {
        const args = list(makers(dtype, values, hidden));
        const startsWithArray =
          isArray(args[0]) || ((Array.isArray(args[0]) || args[0] === 4) && !name.startsWith('.'));
        return (
          (startsWithArray || TAKES_AN_OBJECT_FIRST.has(name)) &&
          !(outcomeOf(fn, args) instanceof Error)
        );
      },
    );
  let lists;
  beforeAll(() => {
    lists = ARGUMENT_LISTS.filter(takes);
  });

  test('gives nothing that depends on a value under a mask', () => {
    lists.forEach((list, i) => {
      // Each sample meets some of the lists, which keeps the whole surface to seconds.
      const samples = SAMPLES.filter(
        (_, k) => k === 0 || (i + k) % Math.min(lists.length, 4) === 0,
      );
      for (const [dtype, values, [usual, ...others]] of samples) {
        const run = (hidden) => {
          const args = list(makers(dtype, values, hidden));
          return [visible(outcomeOf(fn, args)), visible(args)];
        };
        const want = run(usual);
        for (const hidden of others)
          expect(run(hidden), `${list} of ${dtype} over ${hidden}`).toEqual(want);
      }
    });
    expect(lists.length).toBeGreaterThan(0);
  });

  test.skipIf(ANSWERS_WITHOUT_A_MASK.has(name))('honours a mask or throws', () => {
    const dropping = lists.filter((list) =>
      ['f8', 'i2'].some((dtype) => {
        const args = list(makers(dtype, [null], 1));
        const ignoresTheRest =
          !isArray(args[0]) && !(outcomeOf(fn, args.slice(0, 1)) instanceof Error);
        return !(args.length > 1 && ignoresTheRest) && !showsAMask(outcomeOf(fn, args) ?? args[0]);
      }),
    );
    expect(dropping.map(String)).toEqual([]);
  });
});
