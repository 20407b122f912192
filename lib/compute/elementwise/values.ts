/** Elementwise functions of text, bytes and objects. */
import { mapElements } from '../../backend/values/elements.js';
import { valueFunction } from '../../backend/values/functions.js';
import { commonDTypeOf } from '../../dtype/casting.js';
import { type DType, isInteger, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { isFixedText, isRaw, isText, OBJECT_DTYPE, STRING_DTYPE } from '../../dtype/families.js';
import { checkItemsize } from '../../dtype/structured.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { scalarView, zeroedView } from '../../operand/allocate.js';
import { type Argument, isWeak, weakKindOf } from '../../operand/arguments.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { commonShape } from '../../support/shape.js';
import { applyToNumbers } from './apply.js';
import { type UfuncName, UFUNCS } from './table.js';
import { orderOfText } from './text-order.js';

function isWhole(arg: Argument): boolean {
  return isWeak(arg) ? weakKindOf(arg) === 'i' : isInteger(arg.dtype);
}

/** Null if the function does not take these inputs. */
function resultDType(name: UfuncName, args: readonly Argument[]): DType | null {
  const dtypes = args.flatMap((arg) => (isWeak(arg) || isNumeric(arg.dtype) ? [] : arg.dtype));
  const compares = 'compares' in UFUNCS[name];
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
