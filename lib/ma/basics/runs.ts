/** Where masked and valid elements begin and end. A record with any masked field counts as masked. */
import { toOperand } from '../../array/convert.js';
import type { ArrayInput, Checked } from '../../array/inputs.js';
import { flatValues } from '../../array/values/to-values.js';
import { reduce } from '../../compute/reductions/reduce.js';
import { trueCoordinates, truePositions } from '../../compute/selection/nonzero.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { reversedAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { NDArray } from '../../ndarray/ndarray.js';
import { scalarView, zeroedView } from '../../operand/allocate.js';
import { compute, firstTrue, not, test } from '../../operand/kernels.js';
import { gapsIn } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { flattened } from '../../operand/reshape.js';
import { Slice } from '../../operand/slicing.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import { rangeError } from '../../support/errors.js';
import { checkOptions, type NoOptions, refuseOptions } from '../../support/options.js';
import { checkAxis, showShape } from '../../support/shape.js';
import { toMasked } from '../construction.js';

/** The options of `notmaskedContiguous` and `notmaskedEdges`. */
export interface RunOptions {
  /** The axis to look along. The default takes all elements in C order. */
  readonly axis?: number | null;
}

type Indices = NDArray<'int64'>;

/** `Along` if the options `O` can name an axis; an array of one axis gives `Flat` even so. */
type ByLine<O, Flat, Along> = [O[keyof O & 'axis']] extends [null | undefined]
  ? Flat
  : Flat | Along;

const { bool, float64, int64 } = NUMERIC;

const gapsOf = (a: unknown): View => gapsIn(toMasked(a).operand);
const inOneLine = (flags: View): View => flattened(new Operand(flags)).data;
const asIndices = (view: View): Indices => new NDArray(new Operand(view));

/** Null if the elements are to be taken as one line. */
function lineAxis(caller: string, ndim: number, given: RunOptions | undefined): number | null {
  const { axis = null } = checkOptions(caller, given, ['axis']);
  const checked = axis === null ? null : checkAxis(axis, ndim);
  return ndim === 1 ? null : checked;
}

/** The runs of set flags in each row of a matrix. */
function runsIn(flags: View): Slice[][] {
  const [rows, length] = flags.shape;
  // Between two clear flags, the changes of each row come in pairs.
  const padded = zeroedView(bool, [rows, length + 2]);
  transfer(sliceAxis(padded, 1, 1, length), flags);
  const [before, after] = [0, 1].map((start) => sliceAxis(padded, 1, start, length + 1));
  const changes = truePositions(test('logicalXor', bool, before, after));
  const places = flatValues(new Operand(copyOf(changes, float64))) as number[];
  const runs = Array.from({ length: rows }, (): Slice[] => []);
  for (let i = 0; i < places.length; i += 2) {
    const row = Math.floor(places[i] / (length + 1));
    const origin = row * (length + 1);
    runs[row].push(new Slice(places[i] - origin, places[i + 1] - origin, null));
  }
  return runs;
}

function flatRuns(flags: View): Slice[] {
  return runsIn(withNewAxes(inOneLine(flags), 0, [1]))[0];
}

/**
 * A slice for each run of masked elements, in C order.
 *
 * @example
 * ma.clumpMasked(ma.array([1, null, null, 4])).map(String); // => [ '1:3' ]
 */
export function clumpMasked(a: ArrayInput): Slice[] {
  refuseOptions('clumpMasked', arguments[1]);
  return flatRuns(gapsOf(a));
}

/** A slice for each run of valid elements, in C order. */
export function clumpUnmasked(a: ArrayInput): Slice[] {
  refuseOptions('clumpUnmasked', arguments[1]);
  return flatRuns(not(gapsOf(a)));
}

export { clumpUnmasked as flatnotmaskedContiguous };

/** As `clumpUnmasked`; with `axis`, a list of slices for each line of a matrix. */
export function notmaskedContiguous<const O extends RunOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, RunOptions>,
): ByLine<O, Slice[], Slice[][]>;
export function notmaskedContiguous(a: unknown, options?: RunOptions): unknown {
  const valid = not(gapsOf(a));
  const axis = lineAxis('notmaskedContiguous', valid.ndim, options);
  if (axis === null) return flatRuns(valid);
  if (valid.ndim === 2) return runsIn(valid.withAxes([1 - axis, axis]));
  const got = showShape(valid.shape);
  throw rangeError('SHAPE', `with axis, notmaskedContiguous takes two axes at most, got ${got}`);
}

function flatEdges(gaps: View): Indices | null {
  const valid = inOneLine(not(gaps));
  const first = firstTrue(valid);
  if (first < 0) return null;
  const last = valid.size - 1 - firstTrue(reversedAlong(valid, 0));
  return asIndices(toOperand([first, last], int64).data);
}

/** The positions in C order of the first and the last valid element, or null if there is none. */
export function flatnotmaskedEdges(a: ArrayInput): Indices | null {
  refuseOptions('flatnotmaskedEdges', arguments[1]);
  return flatEdges(gapsOf(a));
}

/** The index of the first valid element of each line. It is masked where there is none. */
function firstValid(gaps: View, axis: number): Operand {
  return reduce('argmin', new Operand(gaps, gaps), { axes: [axis], keepdims: false, out: null });
}

/**
 * As `flatnotmaskedEdges`. With `axis`, two indices of an array for each axis: those of the first
 * valid elements of the lines that have any, and those of the last.
 */
export function notmaskedEdges<const O extends RunOptions = NoOptions>(
  a: ArrayInput,
  options?: Checked<O, RunOptions>,
): ByLine<O, Indices | null, [first: Indices[], last: Indices[]]>;
export function notmaskedEdges(a: unknown, options?: RunOptions): unknown {
  const gaps = gapsOf(a);
  const axis = lineAxis('notmaskedEdges', gaps.ndim, options);
  if (axis === null) return flatEdges(gaps);
  const [first, fromEnd] = [gaps, reversedAlong(gaps, axis)].map((each) => firstValid(each, axis));
  const end = scalarView(int64, gaps.shape[axis] - 1);
  const empty = gapsIn(first);
  return [first.data, compute('subtract', int64, int64, end, fromEnd.data)].map((places) =>
    trueCoordinates(not(empty)).toSpliced(axis, 0, without(places, empty)).map(asIndices),
  );
}
