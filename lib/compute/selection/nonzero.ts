/** Which elements are true, and where they are. A masked element is false. */
import { currentBackend } from '../../backend/current.js';
import { isNumeric, NUMERIC, subarrayOf } from '../../dtype/dtype.js';
import { pickAlong, withoutSubarray } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, unwrittenView } from '../../operand/allocate.js';
import { cast } from '../../operand/assign.js';
import { either } from '../../operand/kernels.js';
import { anyWithin, truthOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { countValid } from '../../operand/valid.js';
import { upTo } from '../../support/shape.js';
import { coordinatesOf } from './positions.js';

const { bool, int64, uint8 } = NUMERIC;

/** The truth of each element, in any dtype. A record is true if a field is, and raw bytes if one is. */
export function flagsOf(operand: Operand): View {
  const { data, mask, dtype, shape } = operand;
  if (isNumeric(dtype)) return truthOf(operand);
  if (dtype.kind !== 'V') return truthOf(cast(operand, bool));
  if (dtype.names) {
    return dtype.names
      .map((name) => anyWithin(flagsOf(operand.field(name)), upTo(data.ndim)))
      .reduce(either, flagView(false, shape));
  }
  const bytes = withoutSubarray(data.withDType(subarrayOf(uint8, [dtype.itemsize])));
  return truthOf(new Operand(anyWithin(bytes, upTo(data.ndim)), mask));
}

export function countTrue(flags: View): number {
  return Number(firstElement(countValid(flags.shape, null, flags, upTo(flags.ndim))));
}

/** The C-order positions of the flags that are set. */
export function truePositions(flags: View): View {
  const out = unwrittenView(int64, [countTrue(flags)]);
  currentBackend().nonzero(flags, out);
  return out;
}

/** For each axis, the indices of the flags that are set. */
export function trueCoordinates(flags: View): View[] {
  return coordinatesOf(truePositions(flags), flags.shape);
}

/** A row of indices for each flag that is set. */
export function trueRows(flags: View): View {
  const positions = truePositions(flags);
  const rows = unwrittenView(int64, [positions.size, flags.ndim], [1, 0]);
  coordinatesOf(positions, flags.shape).forEach((column, axis) =>
    transfer(pickAlong(rows, 1, axis), column),
  );
  return rows;
}
