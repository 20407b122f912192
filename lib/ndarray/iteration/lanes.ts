/** Gets the operands of `nditer` ready: converted, allocated, cast, broadcast and put in order. */
import { toArray } from '../../array/convert.js';
import { type ArrayState, wrap } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { type Casting, promote, requireCast } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { mayOverlap } from '../../memory/layout.js';
import { View } from '../../memory/view.js';
import { zeroedView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { sameShape, type Shape, showShape, sizeOf, upTo } from '../../support/shape.js';
import type { IterationSettings, OperandSettings } from './nditer-options.js';
import {
  alongRoute,
  checkOpAxes,
  remapped,
  type Route,
  routeThrough,
  shapeOfWalk,
  withLongestRuns,
} from './route.js';

/** One operand of a walk. */
export interface Lane {
  readonly array: ArrayState;
  /** The array, or a copy of it in another dtype. */
  readonly working: ArrayState;
  /** A view of `working` whose C order is that of the walk. */
  readonly walked: ArrayState;
  readonly reads: boolean;
  readonly writes: boolean;
  /** For a copy that is written: the elements to cast back, laid out as `working` and `walked`. */
  readonly visited: { readonly working: View; readonly walked: View } | null;
}

/** A flag for each element of a packed copy. */
function flagsFor(working: View, walked: View): Lane['visited'] {
  const { memory } = zeroedView(NUMERIC.bool, [working.size]);
  const itemsize = working.dtype.itemsize || 1;
  const over = ({ shape, strides, offset }: View): View =>
    new View(
      memory,
      NUMERIC.bool,
      shape,
      strides.map((stride) => stride / itemsize),
      offset / itemsize,
    );
  return { working: over(working), walked: over(walked) };
}

function arrayFor({ input, writes }: OperandSettings): ArrayState | null {
  if (input === null) return null;
  if (writes && operandBehind(input) === null)
    throw typeError('ARGUMENT', `an operand that is written must be an array, got ${show(input)}`);
  const array = toArray(input);
  if (writes) array.target();
  return array;
}

function allocated({ axes }: OperandSettings, dtype: DType, route: Route): Operand {
  const own = axes ?? upTo(route.shape.length);
  const order = route.axes.map((axis) => own[axis]).filter((axis) => axis !== -1);
  const shape = upTo(order.length).map((axis) => route.shape[own.indexOf(axis)]);
  return new Operand(zeroedView(dtype, shape, order));
}

function workingCopy(
  array: ArrayState,
  { reads, writes }: OperandSettings,
  dtype: DType,
  casting: Casting,
): ArrayState {
  if (reads) requireCast('an operand', array.dtype, dtype, casting);
  if (writes) requireCast('an operand back', dtype, array.dtype, casting);
  const { operand, shape } = array;
  return array.derive(reads ? cast(operand, dtype) : operand.withData(zeroedView(dtype, shape)));
}

function checkBroadcast(own: Shape, shape: Shape, each: OperandSettings, reduces: boolean): void {
  const shapes = `shape ${showShape(own)} in a walk of shape ${showShape(shape)}`;
  if (each.flags.includes('no_broadcast') && !sameShape(own, shape))
    throw rangeError('SHAPE', `an operand with 'no_broadcast' has ${shapes}`);
  if (each.writes && sizeOf(own) < sizeOf(shape) && !(reduces && each.reads))
    throw rangeError('SHAPE', `writing to ${shapes} needs 'reduce_ok' and 'readwrite'`);
}

function findRoute(settings: IterationSettings, arrays: readonly (ArrayState | null)[]): Route {
  const { operands, order } = settings;
  const wanted = settings.shape ?? operands.find(({ axes }) => axes)?.axes?.map(() => -1) ?? null;
  const views = operands.flatMap(({ axes }, i) => {
    const ndim = arrays[i]?.ndim ?? axes?.filter((axis) => axis !== -1).length ?? 0;
    if (axes && wanted) checkOpAxes(axes, wanted.length, ndim);
    return arrays[i] ? [remapped(arrays[i].operand.data, axes)] : [];
  });
  // A new array has no negative strides, so the walk does not turn around for the others.
  return routeThrough(views, shapeOfWalk(views, wanted), order, !arrays.includes(null));
}

export function lanesFor(settings: IterationSettings): { lanes: Lane[]; route: Route } {
  const { operands, flags, casting } = settings;
  const given = operands.map(arrayFor);
  const route = findRoute(settings, given);
  const common = (): DType => {
    const dtypes = operands.flatMap(({ dtype }, i) => (given[i] ? [dtype ?? given[i].dtype] : []));
    if (dtypes.length > 0) return dtypes.reduce(promote).native;
    throw typeError('DTYPE', 'with no array to go by, a new operand needs a dtype in opDtypes');
  };
  const arrays = operands.map((each, i) => {
    if (given[i]) return given[i];
    const made = allocated(each, each.dtype ?? common(), route);
    return wrap(given.some((array) => array?.operand.mask) ? made.withMask() : made);
  });
  const isOverwritten = ({ operand }: ArrayState, i: number): boolean =>
    arrays.some(
      (other, k) => k !== i && operands[k].writes && mayOverlap(other.operand.data, operand.data),
    );

  const copies = arrays.map((array, i) => {
    const each = operands[i];
    const wanted = flags.includes('common_dtype') ? common() : (each.dtype ?? array.dtype);
    const dtype = each.flags.includes('nbo') ? wanted.native : wanted;
    const isAtRisk = flags.includes('copy_if_overlap') && each.reads && isOverwritten(array, i);
    return dtype.equals(array.dtype) && !isAtRisk
      ? array
      : workingCopy(array, each, dtype, casting);
  });
  const ordered = copies.map(({ operand }, i) => {
    const own = operand.map((view) => remapped(view, operands[i].axes));
    checkBroadcast(own.shape, route.shape, operands[i], flags.includes('reduce_ok'));
    return own.map((view) => alongRoute(view, route));
  });
  const views = flags.includes('external_loop') ? withLongestRuns(ordered) : ordered;
  const lanes = operands.map(({ reads, writes }, i) => {
    const walked = copies[i].derive(views[i]);
    return {
      array: arrays[i],
      working: copies[i],
      walked: writes ? walked : walked.locked(),
      reads,
      writes,
      visited:
        writes && copies[i] !== arrays[i] ? flagsFor(copies[i].operand.data, views[i].data) : null,
    };
  });
  return { lanes, route };
}
