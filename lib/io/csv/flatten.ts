/** How the values of an array map to the columns of a file. */
import type { DType } from '../../dtype/dtype.js';
import { pickAlong } from '../../memory/layout.js';
import type { Operand } from '../../operand/operand.js';
import { sizeOf, upTo } from '../../support/shape.js';

/** One column: an operand of one axis and no fields. */
export interface Leaf {
  readonly name: string;
  readonly operand: Operand;
}

/** The columns of rows. A nested field is named `a.b`, and an item of a subarray `a[0]`. */
export function leavesOf(rows: Operand, name = ''): Leaf[] {
  if (leafCount(rows.dtype) * sizeOf(rows.shape.slice(1)) === 0) return [];
  if (rows.shape.length > 1) {
    return upTo(rows.shape[1]).flatMap((i) =>
      leavesOf(
        rows.map((view) => pickAlong(view, 1, i)),
        name ? `${name}[${i}]` : `f${i}`,
      ),
    );
  }
  const inner = (field: string): Leaf[] =>
    leavesOf(rows.field(field), name ? `${name}.${field}` : field);
  return rows.dtype.names?.flatMap(inner) ?? [{ name: name || 'f0', operand: rows }];
}

/** How many columns one item of the dtype takes. */
export function leafCount({ base, shape }: DType): number {
  const each = base.members?.reduce((sum, { dtype }) => sum + leafCount(dtype), 0) ?? 1;
  return shape.reduce((count, extent) => count * extent, each);
}
