/** Equality of records, field by field. */
import { commonDTypeOf } from '../../dtype/casting.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { broadcastView } from '../../memory/layout.js';
import { flagView } from '../../operand/allocate.js';
import { filled } from '../../operand/assign.js';
import { both, folded, not } from '../../operand/kernels.js';
import { elementMask, unionOf } from '../../operand/masks.js';
import type { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { commonShape, upTo } from '../../support/shape.js';

type Equal = (a: Operand, b: Operand) => Operand;

/**
 * Null unless the two have the same fields. As in numpy.ma, a field that is masked in either plays
 * no part, and a result is masked only if no field does.
 */
export function compareRecords(
  a: Operand,
  b: Operand,
  isNegated: boolean,
  equal: Equal,
): Operand | null {
  const { names } = a.dtype;
  if (names === null || !commonDTypeOf(a.dtype, b.dtype)?.names) return null;
  const shape = commonShape([a.shape, b.shape]);
  const [left, right] = [a, b].map((operand) => operand.map((view) => broadcastView(view, shape)));
  const byField = names.map((name) => {
    const data = filled(equal(left.field(name), right.field(name)), flagView(true));
    const axes = upTo(data.ndim).slice(shape.length);
    return axes.length === 0
      ? data
      : folded(
          { data, mask: null },
          { kernel: 'min', dtype: NUMERIC.bool, axes, seeds: flagView(true) },
        );
  });
  const same = byField.reduce(both, flagView(true, shape));
  const union = unionOf(left.liveMask, right.liveMask);
  return (a.mask ? a : b).withData(
    isNegated ? not(same) : copyOf(same),
    union && elementMask(union, 'all'),
  );
}
