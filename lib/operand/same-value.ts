/** The casting rule 'same_value', which goes by the values of an array and not by its dtype. */
import { type DType, isNumeric } from '../dtype/dtype.js';
import { partsOf } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { locate, typeError } from '../support/errors.js';
import { showShape, unravel } from '../support/shape.js';
import { firstElement } from './allocate.js';
import { both, either, firstTrue, not, test } from './kernels.js';
import { firstMisfit, misfitError } from './misfit.js';
import { Operand } from './operand.js';
import { indexView } from './slicing.js';
import { copyOf } from './transfer.js';

/** Where two real numbers differ, and are not both NaN. */
function differs(a: View, b: View): View {
  const dtype = a.dtype.native;
  const isNumber = (x: View): View => test('equal', dtype, x, x);
  return both(test('notEqual', dtype, a, b), either(isNumber(a), isNumber(b)));
}

/** Throws, with its index, for a valid number that would not come back from a cast to `to`. */
export function requireSameValues(operand: Operand, to: DType): void {
  const { data, dtype, mask, liveMask } = operand;
  if (!isNumeric(dtype) || !isNumeric(to)) {
    const given = `${dtype.toString()} to ${to.toString()}`;
    throw typeError('CAST', `the rule 'same_value' is for numbers alone, got ${given}`);
  }
  const there = copyOf(data, to);
  const back = partsOf(copyOf(there, dtype.native));
  const changed = partsOf(data)
    .map((part, i) => differs(part, back[i]))
    .reduce(either);
  const position = firstTrue(liveMask ? both(changed, not(liveMask)) : changed);
  // A cast that wraps or saturates can be undone by the one that comes back.
  const indices =
    position >= 0
      ? unravel(position, data.shape)
      : (firstMisfit(operand, to) ?? firstMisfit(new Operand(there, mask), dtype))?.indices;
  if (indices === undefined) return;
  const place = indices.length === 0 ? '' : `at ${showShape(indices)}`;
  throw locate(misfitError(firstElement(indexView(data, indices)), to), place);
}
