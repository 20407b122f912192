/** Data and mask side by side, in plain records. */
import type { DTypeTag, Struct } from '../dtype/names.js';
import { maskDTypeOf, structOf } from '../dtype/structured.js';
import { zeroedView } from '../operand/allocate.js';
import { Operand } from '../operand/operand.js';
import { transfer } from '../operand/transfer.js';

/** The dtype of the mask of an array of `D`. */
export type MaskTag<D extends DTypeTag> = D extends Struct<object> ? Struct : 'bool';

/** The dtype that `toflex` gives for an array of `D`. */
export type Flex<D extends DTypeTag> = Struct<{ _data: D; _mask: MaskTag<D> }>;

export function flexOf({ data, liveMask, dtype, shape }: Operand): Operand {
  const both = structOf([
    { name: '_data', dtype },
    { name: '_mask', dtype: maskDTypeOf(dtype) },
  ]);
  const records = new Operand(zeroedView(both, shape));
  transfer(records.field('_data').data, data);
  if (liveMask) transfer(records.field('_mask').data, liveMask);
  return records;
}
