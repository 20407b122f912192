/** From JavaScript values to a new operand. It is masked if any value is a gap or a masked array. */
import { types } from 'node:util';
import type { View } from '../backend/view.js';
import { type DType } from '../dtype/dtype.js';
import { flagView, zeroedView } from '../ops/allocate.js';
import { assign } from '../ops/assign.js';
import { pickAlong, sliceAxis } from '../ops/layout.js';
import { Operand } from '../ops/operand.js';
import { reshaped } from '../ops/reshape.js';
import { transfer } from '../ops/transfer.js';
import { dtypeOfScalar, elementsOf } from '../scalar/element.js';
import { masked } from '../scalar/masked.js';
import { fieldIn } from '../scalar/record-elements.js';
import { locate, quote, rangeError, show, typeError } from '../support/errors.js';
import { showShape, sizeOf, unravel } from '../support/shape.js';
import { dtypeFor } from './infer.js';
import { blockIn, isGap, nestingOf } from './nesting.js';
import { ArrayState } from './state.js';

/** Names the place of value number `i`, for an error. */
type Place = (i: number) => string;

/** Writes values to an operand that starts as zeros, and keeps track of whether any were gaps. */
class ValueWriter {
  isMasked = false;

  /** Without `masksNull`, null and undefined are values like any other in an array of objects. */
  constructor(readonly masksNull: boolean) {}

  /** `to` has one index along its first axis for each value. */
  write(to: Operand, values: readonly unknown[], place: Place): void {
    const { members } = to.dtype;
    const isNested =
      to.data.ndim > 1 || (members !== null && values.some((value) => blockIn(value, to.dtype)));
    if (members && !isNested) {
      members.forEach(({ name }, index) => {
        const inField: Place = (i) => [place(i), `field ${quote(name)}`].filter(Boolean).join(', ');
        const column: unknown[] = [];
        each(values, inField, (record) => column.push(fieldIn(record, members, index)));
        this.write(to.field(name), column, inField);
      });
      return;
    }
    const { data } = to;
    const codec = elementsOf(data.dtype);
    const holdsAnything = data.dtype.kind === 'O' && !isNested;
    const keepsNull = holdsAnything && !this.masksNull;
    each(values, place, (value, i) => {
      if (keepsNull ? value === masked : isGap(value)) this.#maskOut(to.mask as View, i);
      else if (isNested || (value instanceof ArrayState && !holdsAnything))
        this.assign(
          to.map((view) => pickAlong(view, 0, i)),
          blockIn(value, to.dtype) ?? operandFromValues(value, to.dtype, this.masksNull),
        );
      else codec.write(data.memory, data.offset + i * data.strides[0], value);
    });
  }

  assign(to: Operand, value: Operand): void {
    this.isMasked ||= value.mask !== null;
    assign({ operand: to, hardMask: false }, value);
  }

  #maskOut(mask: View, i: number): void {
    this.isMasked = true;
    if (mask.ndim === 1 && mask.dtype.kind === 'b')
      mask.memory.bytes.setUint8(mask.offset + i * mask.strides[0], 1);
    else transfer(pickAlong(mask, 0, i), flagView(true));
  }
}

function each(
  values: readonly unknown[],
  place: Place,
  visit: (value: unknown, i: number) => void,
): void {
  let i = 0;
  try {
    for (; i < values.length; i++) visit(values[i], i);
  } catch (error) {
    throw locate(error, place(i));
  }
}

/** `dtype` is inferred if it is null. The axes of a subarray dtype must be in the values. */
export function operandFromValues(root: unknown, wanted: DType | null, masksNull = false): Operand {
  const { shape, segments } = nestingOf(root, wanted?.base ?? null);
  const place: Place = (i) => (shape.length === 0 ? '' : `at ${showShape(unravel(i, shape))}`);
  const dtype = dtypeFor(segments, wanted?.base ?? null);
  if (wanted === null && dtype.kind === 'O') refuseContainer(root);
  const flat = new Operand(zeroedView(dtype, [sizeOf(shape)])).withMask();
  const writer = new ValueWriter(masksNull);
  for (const { start, items } of segments) {
    const length = items instanceof Operand ? items.data.size : items.length;
    const part = flat.map((view) => sliceAxis(view, 0, start, length));
    if (items instanceof Operand) writer.assign(reshaped(part, items.shape), items);
    else {
      if (dtype.members && shape.length > 0) requireRecords(items, dtype);
      writer.write(part, items, (i) => place(start + i));
    }
  }
  return reshaped(writer.isMasked ? flat : new Operand(flat.data), shape);
}

/** In a list, scalars are far more likely a record of the wrong length than one for every field. */
function requireRecords(values: readonly unknown[], dtype: DType): void {
  const stray = values.find(
    (value) => !isGap(value) && (typeof value !== 'object' || dtypeOfScalar(value)),
  );
  if (stray === undefined) return;
  const expected = `an object, or a list of ${dtype.names?.length} values that fit ${dtype.toString()}`;
  throw rangeError('FIELD', `a record must be ${expected}; got ${show(stray)} in a list`);
}

/** A Set or an ArrayBuffer as one object is hardly ever what the caller meant. */
function refuseContainer(root: unknown): void {
  if (typeof root !== 'object' || root === null || Array.isArray(root)) return;
  const isBytes = types.isAnyArrayBuffer(root) || ArrayBuffer.isView(root);
  if (!isBytes && !(Symbol.iterator in root) && !types.isPromise(root)) return;
  const remedy = isBytes
    ? 'use frombuffer'
    : types.isPromise(root)
      ? 'await it'
      : 'spread it into a list';
  throw typeError(
    'VALUE',
    `cannot make an array of ${show(root)}; ${remedy}, or pass the dtype 'O'`,
  );
}
