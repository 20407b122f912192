/** Assignment between records that goes by the names of fields, and not by their positions. */
import type { ArrayInput, KindOf } from '../../array/inputs.js';
import type { AnyArray, ArrayOf } from '../../array/kinds.js';
import type { RecordView } from '../../array/record-view.js';
import type { ArrayState } from '../../array/state.js';
import { operandBehind } from '../../array/values/nesting.js';
import { shapeable } from '../../compute/arranging/arguments.js';
import { requireCast } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import type { BaseOf } from '../../dtype/names.js';
import { toDType } from '../../dtype/parse.js';
import type { DTypeLike, Spelled, TagOf } from '../../dtype/spec.js';
import { fieldNamed } from '../../dtype/structured.js';
import { defaultFill } from '../../ma/fill-values.js';
import { broadcastView, fieldView, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { zeroedView } from '../../operand/allocate.js';
import { completedFor } from '../../operand/complete-dtype.js';
import { zeros } from '../../operand/fill.js';
import { Operand, type Target } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { locate, quote, rangeError, show, typeError } from '../../support/errors.js';
import { checkBoolean, checkOptions, refuseOptions } from '../../support/options.js';
import { sameShape } from '../../support/shape.js';
import { moveColumns, requireFields as membersOf } from '../columns.js';
import { fillOf, withFill } from './output.js';

export interface AssignByNameOptions {
  /** False leaves the fields that `src` lacks as they are. The default sets them to 0. */
  readonly zeroUnassigned?: boolean;
}

type Move = readonly [to: Operand, from: Operand];

/** Pairs each innermost field with its namesake, or else with `spare`, if there is one. */
function movesFor(to: Operand, given: Operand, spare: Operand | null): Move[] {
  const from = given.map((view) => broadcastView(view, to.shape));
  const wanted = to.dtype.names;
  if (wanted === null) {
    requireCast('the source', from.dtype, to.dtype, 'unsafe');
    return [[to, from]];
  }
  if (from.dtype.names === null)
    throw typeError('DTYPE', `the source must have fields, got ${from.dtype.toString()}`);
  return wanted.flatMap((name): Move[] => {
    const field = to.field(name);
    if (!fieldNamed(from.dtype, name)) return spare ? [[field, spare]] : [];
    // A subarray broadcasts within its own record, and never across the rows.
    const source = from.field(name);
    const added = field.shape.slice(source.data.ndim).fill(1);
    try {
      const padded = source.map((view) => withNewAxes(view, to.data.ndim, added));
      return movesFor(field, padded, spare);
    } catch (error) {
      throw locate(error, `field ${quote(name)}`);
    }
  });
}

function assignByName(target: Target, source: Operand, zeroesTheRest: boolean): void {
  const zero = zeroesTheRest ? new Operand(zeroedView(NUMERIC.int8, [])) : null;
  const moves = movesFor(target.operand, source, zero);
  moveColumns(
    moves.map(([operand]) => ({ ...target, operand })),
    moves.map(([, from]) => from),
    target.operand.data.ndim,
  );
}

/** New records of `dtype` with the namesakes of its fields in `source`, and 0 for the others. */
export function copyByName(source: Operand, dtype: DType): Operand {
  const blank = zeros({ dtype, shape: source.shape, order: 'C' });
  const operand = source.mask ? blank.withMask() : blank;
  assignByName({ operand, hardMask: false }, source, true);
  return operand;
}

function carryFills(to: View, from: View): void {
  if (!sameShape(to.shape, from.shape)) return;
  if (to.dtype.equals(from.dtype)) return transfer(to, from);
  for (const field of to.dtype.members ?? []) {
    const namesake = fieldNamed(from.dtype, field.name);
    if (namesake) carryFills(fieldView(to, field), fieldView(from, namesake));
  }
}

/** The fill value of a copy by name: each field keeps its own, unless its dtype changes. */
export function fillByName(array: ArrayState, dtype: DType): View | null {
  const own = fillOf(array);
  if (own === null) return null;
  const fill = defaultFill(dtype);
  carryFills(fill, own);
  return fill;
}

function toDestination(name: string, value: unknown): Target {
  if (operandBehind(value)) return shapeable(value).target();
  throw typeError('ARGUMENT', `${name} must be an array or a record, got ${show(value)}`);
}

/** Assigns each field of `src`, broadcast, to the field of `dst` with its name, at every depth. */
export function assignFieldsByName(
  dst: AnyArray | RecordView,
  src: ArrayInput,
  options?: AssignByNameOptions,
): void {
  const { zeroUnassigned } = checkOptions('assignFieldsByName', options, ['zeroUnassigned']);
  const zeroesTheRest = checkBoolean('zeroUnassigned', zeroUnassigned, true);
  assignByName(toDestination('dst', dst), shapeable(src).operand, zeroesTheRest);
}

/** Copies `input` by name to the first rows of `output`, which it returns. All else stays. */
export function recursiveFillFields<Out extends AnyArray>(input: AnyArray, output: Out): Out {
  refuseOptions('recursiveFillFields', arguments[2]);
  const [{ operand: source }, target] = [shapeable(input), toDestination('output', output)];
  const [[length = null], [room = null]] = [source.shape, target.operand.shape];
  let { operand } = target;
  membersOf('recursiveFillFields', operand.dtype);
  if (length !== null && room !== null) {
    if (length > room)
      throw rangeError('SHAPE', `output must have at least ${length} rows, got ${room}`);
    operand = operand.map((view) => sliceAxis(view, 0, 0, length));
  }
  assignByName({ ...target, operand }, source, false);
  return output;
}

/** A copy with another dtype, whose fields are matched by name. Those that `array` lacks are 0. */
export function requireFields<A extends ArrayInput, const S extends DTypeLike>(
  array: A,
  requiredDtype: Spelled<S>,
): ArrayOf<KindOf<A>, BaseOf<TagOf<S>>>;
export function requireFields(input: unknown, requiredDtype: unknown): unknown {
  refuseOptions('requireFields', arguments[2]);
  const [array, dtype] = [shapeable(input), toDType(requiredDtype)];
  if (dtype.subdtype)
    throw typeError('DTYPE', `requiredDtype cannot be the subarray ${dtype.toString()}`);
  const result = array.derive<ArrayState>(
    copyByName(array.operand, completedFor(array.operand, dtype)),
  );
  return withFill(result, fillByName(array, result.dtype));
}
