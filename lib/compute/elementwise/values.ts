/** Elementwise functions of text, bytes and objects. */
import type { UfuncName } from '../../backend/fallback/maps/table.js';
import { forEachPlace, mapElements } from '../../backend/values/elements.js';
import { valueFunction } from '../../backend/values/functions.js';
import { commonDTypeOf } from '../../dtype/casting.js';
import { type DType, isInteger, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isFixedText, isRaw, isText, OBJECT_DTYPE, STRING_DTYPE } from '../../dtype/families.js';
import { checkItemsize } from '../../dtype/structured.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { type Argument, isWeak, weakKindOf } from '../../operand/arguments.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { commonShape } from '../../support/shape.js';
import { applyToNumbers } from './apply.js';
import { ufuncOf } from './table.js';

function isWhole(arg: Argument): boolean {
  return isWeak(arg) ? weakKindOf(arg) === 'i' : isInteger(arg.dtype);
}

/** Null if the function does not take these inputs. */
function resultDType(name: UfuncName, args: readonly Argument[]): DType | null {
  const dtypes = args.flatMap((arg) => (isWeak(arg) || isNumeric(arg.dtype) ? [] : arg.dtype));
  const compares = ufuncOf(name).compares;
  if (dtypes.some(({ kind }) => kind === 'O')) return compares ? NUMERIC.bool : OBJECT_DTYPE;
  const [a, b] = dtypes;
  if (name === 'multiply') return a.kind === 'T' && args.some(isWhole) ? STRING_DTYPE : null;
  // Bytes and text never mix, as in Python.
  const common =
    dtypes.length === 2 && (a.kind === 'S') === (b.kind === 'S') ? commonDTypeOf(a, b) : null;
  if (common && isRaw(common)) return name === 'equal' || name === 'notEqual' ? NUMERIC.bool : null;
  if (common === null || !isText(common)) return null;
  if (compares) return NUMERIC.bool;
  if (name === 'add' && isFixedText(common))
    return common.with({ itemsize: checkItemsize(a.itemsize + b.itemsize) });
  return name === 'add' || name === 'maximum' || name === 'minimum' ? common : null;
}

/** Null if the function does not take these inputs. What `where` leaves out has no meaning. */
export function applyToValues(
  name: UfuncName,
  args: readonly Argument[],
  where: View | null,
): Operand | null {
  const dtype = resultDType(name, args);
  if (dtype === null) return null;
  const operands = args.map((arg) =>
    isWeak(arg) ? new Operand(scalarView(OBJECT_DTYPE, arg)) : arg,
  );
  const shape = commonShape([...operands, ...(where ? [where] : [])].map((each) => each.shape));
  const spread = (view: View): View => broadcastView(view, shape);
  const union = unionOf(...operands.map(({ liveMask }) => liveMask));
  const mask = union && copyOf(spread(union), NUMERIC.bool, 'C');
  const inputs = operands.map(({ data }) => spread(data));
  const model = operands.find((operand) => operand.mask) ?? operands[0];
  if (dtype.kind === 'b' && inputs.every((input) => isFixedText(input.dtype)))
    return applyToNumbers(name, [model.withData(orderOfText(inputs[0], inputs[1]), mask), 0]);
  const out = zeroedView(dtype, shape);
  mapElements(
    out,
    inputs,
    { masks: [mask], where: where && spread(where) },
    valueFunction(name, args.length),
  );
  return model.withData(out, mask);
}

/** Reads the byte or code point that is `shift` bytes into an item. Past its end that is 0. */
function unitReader({ memory, dtype }: View): (item: number, shift: number) => number {
  const [{ bytes }, { kind, itemsize, isLittleEndian }] = [memory, dtype];
  return kind === 'S'
    ? (item, shift) => (shift < itemsize ? bytes.getUint8(item + shift) : 0)
    : (item, shift) => (shift < itemsize ? bytes.getUint32(item + shift, isLittleEndian) : 0);
}

/** -1, 0 or 1 for each pair, as int8. Both views have one shape, and are both `S` or both `U`. */
export function orderOfText(a: View, b: View): View {
  const out = unwrittenView(NUMERIC.int8, a.shape);
  const { bytes: orders } = out.memory;
  const [unitOfA, unitOfB] = [unitReader(a), unitReader(b)];
  const [width, step] = [Math.max(a.dtype.itemsize, b.dtype.itemsize), a.dtype.alignment];
  forEachPlace([a, b], {}, (items, position) => {
    let difference = 0;
    for (let shift = 0; shift < width && difference === 0; shift += step)
      difference = unitOfA(items[0], shift) - unitOfB(items[1], shift);
    orders.setInt8(position, Math.sign(difference));
  });
  return out;
}
