/** NumPy's `interp`, with its steps in its order, and so with its bits. */
import { isScalarInput, requireInputs, toOperand } from '../../array/convert.js';
import { scalarAt } from '../../array/elements.js';
import type { ArrayInput, KindOf, TagOfInput } from '../../array/inputs.js';
import type { ArrayOf, Joined, Kind, OfKind } from '../../array/kinds.js';
import type { ElementOf } from '../../array/record-view.js';
import { wrap } from '../../array/state.js';
import { currentBackend } from '../../backend/current.js';
import { allowsCast } from '../../dtype/casting.js';
import { type DType, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import type { ComplexName, DTypeTag } from '../../dtype/names.js';
import type { TypedArray } from '../../dtype/spec.js';
import { partsOf, pickAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { anyTrue, both, computeIn, test } from '../../operand/kernels.js';
import { requireUnmasked, unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { argsortLines, searchLine } from '../../operand/sorted-lines.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import type { Complex } from '../../scalar/complex.js';
import { rangeError, typeError } from '../../support/errors.js';
import type { Mode, Outcome, With } from '../../support/modes.js';
import { named } from '../../support/named.js';
import { checkNumber, checkOptions } from '../../support/options.js';
import { sameShape, showShape } from '../../support/shape.js';
import { concatenate } from '../arranging/join.js';
import { take } from '../selection/take.js';
import { apply, constant, update } from '../statistics/rows.js';
import { firstFall } from './coordinates.js';

const { complex128, float64 } = NUMERIC;

/** The options of `interp`. */
export interface InterpOptions {
  /** The result below the first of `xp`. The default is the first of `fp`. */
  readonly left?: number | bigint | Complex | null;
  /** The result above the last of `xp`. The default is the last of `fp`. */
  readonly right?: number | bigint | Complex | null;
  /** Makes `x` and `xp` wrap around, as angles do. Then `xp` may be in any order, and there are no ends. */
  readonly period?: number | null;
}

type Widened<D extends DTypeTag> = D extends ComplexName ? 'complex128' : 'float64';

type Shaped<X, K extends Kind, D extends DTypeTag> = X extends
  OfKind | TypedArray | readonly unknown[]
  ? ArrayOf<K, D>
  : ElementOf<D, K>;

export type InterpFunction<M extends Mode = 'now'> = <
  X extends ArrayInput,
  P extends ArrayInput,
  F extends ArrayInput,
>(
  x: X,
  xp: P,
  fp: F,
  options?: With<M, InterpOptions>,
) => Outcome<M, Shaped<X, Joined<KindOf<X>, Joined<KindOf<P>, KindOf<F>>>, Widened<TagOfInput<F>>>>;

interface Points {
  readonly xp: View;
  readonly fp: View;
}

const joined = (...lines: View[]): View => concatenate(lines.map((it) => new Operand(it))).data;
const picked = (line: View, places: View): View =>
  take(new Operand(line), new Operand(places), 0).data;
const head = (line: View): View => sliceAxis(line, 0, 0, 1);
const tail = (line: View): View => sliceAxis(line, 0, line.size - 1, 1);
const nanIn = (view: View): View => test('isnan', float64, view);

function checkNumbers(name: string, operand: Operand, wanted: DType): Operand {
  const { dtype } = operand;
  if (isNumeric(dtype) && allowsCast(dtype, wanted, 'safe')) return operand;
  const expected = `numbers that ${wanted.name} holds`;
  throw typeError('DTYPE', `${name} must be ${expected}, got dtype ${dtype.toString()}`);
}

function checkEnd(name: string, given: unknown, dtype: DType): View | null {
  if (given === undefined || given === null) return null;
  const data = requireUnmasked(name, checkNumbers(name, toOperand(given), dtype));
  if (data.ndim === 0) return copyOf(data, dtype);
  throw rangeError('SHAPE', `${name} must be one number, got shape ${showShape(data.shape)}`);
}

function checkPeriod(given: unknown): View | null {
  if (given === undefined || given === null) return null;
  const period = checkNumber('period', given);
  if (period !== 0 && Number.isFinite(period)) return constant(Math.abs(period));
  throw rangeError('ARGUMENT', `period must be finite and not 0, got ${period}`);
}

function validPoints(xp: Operand, fp: Operand, dtype: DType): Points {
  if (xp.data.ndim !== 1 || xp.data.size === 0 || !sameShape(xp.shape, fp.shape)) {
    const got = `${showShape(xp.shape)} and ${showShape(fp.shape)}`;
    throw rangeError('SHAPE', `xp and fp must have one axis, of one length above 0, got ${got}`);
  }
  const gaps = unionOf(xp.liveMask, fp.liveMask);
  const valid = ({ data }: Operand): View => (gaps ? without(data, gaps) : data);
  return { xp: copyOf(valid(xp), float64), fp: copyOf(valid(fp), dtype) };
}

/** The points of one period in order, and one more on each side. */
function wrapped(points: Points, period: View): Points {
  const angles = apply('remainder', points.xp, period);
  const order = argsortLines(new Operand(angles), { axis: 0 });
  const [xp, fp] = [picked(angles, order), picked(points.fp, order)];
  return {
    xp: joined(apply('subtract', tail(xp), period), xp, apply('add', head(xp), period)),
    fp: joined(tail(fp), fp, head(fp)),
  };
}

function requireAscending(xp: View): void {
  if (anyTrue(nanIn(xp)))
    throw rangeError('VALUE', 'xp must not hold NaN, nor an infinity if there is a period');
  const fall = firstFall(xp);
  if (fall < 0) return;
  const [before, value] = [fall - 1, fall].map((at) => String(firstElement(pickAlong(xp, 0, at))));
  throw rangeError('VALUE', `xp must ascend, got ${value} after ${before}`);
}

/** Writes the values for the `x` that are among two points or more. */
function writeBetween(out: View, x: View, { xp, fp }: Points): void {
  const later = (line: View): View => sliceAxis(line, 0, 1, xp.size - 1);
  const steps = (line: View): View =>
    apply('subtract', later(line), sliceAxis(line, 0, 0, xp.size - 1));
  const places = searchLine(sliceAxis(xp, 0, 1, xp.size - 2), new Operand(x), true);
  const spare = unwrittenView(float64, x.shape);
  const pick = (line: View, items = spare): View => {
    currentBackend().gather({ array: withNewAxes(line, 0, x.shape), indices: [places], items });
    return items;
  };
  const along = (target: View, slopes: View, starts: View, values: View): View => {
    update(
      pick(slopes, target),
      'multiply',
      computeIn(spare, 'subtract', float64, x, pick(starts)),
    );
    update(target, 'add', pick(values));
    return target;
  };
  partsOf(fp).forEach((values, part, { length }) => {
    const slopes =
      length === 1
        ? apply('divide', steps(values), steps(xp))
        : apply('multiply', steps(values), apply('divide', constant(1), steps(xp)));
    const target = along(partsOf(out)[part], slopes, xp, values);
    const isLost = nanIn(target);
    if (anyTrue(isLost, nanIn(x))) {
      // An infinity at one end may leave a value from the other.
      const other = along(unwrittenView(float64, x.shape), slopes, later(xp), later(values));
      const before = picked(values, places);
      transfer(
        other,
        before,
        both(nanIn(other), test('equal', float64, before, pick(later(values)))),
      );
      transfer(target, other, isLost);
    }
    const isAtPoint = test('equal', float64, x, pick(xp));
    if (anyTrue(isAtPoint)) transfer(target, pick(values), isAtPoint);
  });
}

function interpolated(x: View, { xp, fp }: Points, left: View | null, right: View | null): View {
  requireAscending(xp);
  const out = unwrittenView(fp.dtype, x.shape);
  const [first, last] = [0, xp.size - 1].map((at) => (line: View) => pickAlong(line, 0, at));
  if (xp.size === 1) transfer(out, first(fp));
  else {
    writeBetween(out, x, { xp, fp });
    transfer(out, last(fp), test('equal', float64, x, last(xp)));
    transfer(out, constant(NaN), nanIn(x));
  }
  transfer(out, left ?? first(fp), test('less', float64, x, first(xp)));
  transfer(out, right ?? last(fp), test('less', float64, last(xp), x));
  return out;
}

/**
 * The values at `x` of the straight lines that join the points `(xp, fp)`, in float64 or complex128.
 * `xp` must ascend. Masked points are left out, and a masked `x` gives a masked result.
 *
 * @example
 * interp([0, 1.5, 9], [1, 2, 3], [30, 20, 0]).tolist(); // => [ 30, 25, 0 ]
 * interp(2, [1, 2, 3], [30, null, 0]); // => 15
 */
export const interp = named(
  'interp',
  (at: unknown, xp: unknown, fp: unknown, given?: InterpOptions) => {
    const options = checkOptions('interp', given, ['left', 'right', 'period']);
    requireInputs('interp', [at, xp, fp]);
    const values = toOperand(fp);
    const dtype = values.dtype.kind === 'c' ? complex128 : float64;
    const inputs = [
      checkNumbers('x', toOperand(at), float64),
      checkNumbers('xp', toOperand(xp), float64),
      checkNumbers('fp', values, dtype),
    ];
    const [left, right] = [
      checkEnd('left', options.left, dtype),
      checkEnd('right', options.right, dtype),
    ];
    const period = checkPeriod(options.period);
    const [{ data, shape, liveMask }, points] = [
      inputs[0],
      validPoints(inputs[1], inputs[2], dtype),
    ];
    const x = data.dtype.equals(float64) ? data : copyOf(data, float64);
    let result: Operand;
    if (points.xp.size === 0) {
      result = new Operand(zeroedView(dtype, shape), copyOf(flagView(true, shape)));
    } else {
      const out = period
        ? interpolated(apply('remainder', x, period), wrapped(points, period), null, null)
        : interpolated(x, points, left, right);
      result = new Operand(out, liveMask && copyOf(liveMask, liveMask.dtype, 'C'));
    }
    if (inputs.some(({ mask }) => mask)) result = result.withMask();
    return isScalarInput(at) ? scalarAt(result) : wrap(result);
  },
) as InterpFunction;
