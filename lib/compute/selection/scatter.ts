import { currentBackend } from '../../backend/current.js';
import { requireCast } from '../../dtype/casting.js';
import { broadcastView, mayOverlap, trimmedTo, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, zeroedView } from '../../operand/allocate.js';
import { assign, cast } from '../../operand/assign.js';
import { anyTrue, not } from '../../operand/kernels.js';
import { combineMasks, hasMasked, requireUnmasked } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { without } from '../../operand/valid.js';
import type { Shape } from '../../support/shape.js';
import { gather } from './gather.js';
import { trueCoordinates } from './nonzero.js';
import { checkBounds, gaplessParts, maskedPicks, type Picks } from './picks.js';

function spreadOver(view: View, shape: Shape): View {
  return broadcastView(trimmedTo(view, shape.length), shape);
}

function isAllMasked({ liveMask }: Operand): boolean {
  return liveMask !== null && !anyTrue(combineMasks('logicalNot', liveMask));
}

/** The picks whose flag in `dropped` is not set, along one axis. */
function picksWithout({ source, indices }: Picks, dropped: View): Picks {
  const places = trueCoordinates(not(dropped));
  const kept = indices.map(({ positions }) =>
    without(broadcastView(positions.data, dropped.shape), dropped),
  );
  const { shape } = kept[0];
  return {
    shape,
    source: source.map((view) => withNewAxes(view, 0, shape)),
    indices: [...places, ...kept].map((view, axis) => ({ positions: new Operand(view), axis })),
  };
}

/** `items` has the dtype of the source, and broadcasts to the picks, whose indices are all valid. */
function write({ shape, source, indices }: Picks, items: Operand): void {
  const { data, mask, liveMask } = source;
  const apart = (view: View): View => {
    const isWritten = mayOverlap(data, view) || (mask !== null && mayOverlap(mask, view));
    return spreadOver(isWritten ? copyOf(view) : view, shape);
  };
  const places = indices.map(({ positions }) => apart(positions.data));
  // A field of no bytes takes nothing, and the items for it have been given room.
  const requests =
    data.dtype.itemsize === 0 ? [] : [{ array: data, indices: places, items: apart(items.data) }];
  if (mask && (liveMask || items.liveMask)) {
    const flags = items.liveMask ?? zeroedView(mask.dtype, []);
    requests.push({ array: mask, indices: places, items: apart(flags) });
  }
  for (const part of requests.flatMap(gaplessParts)) currentBackend().scatter(part);
}

/**
 * Assigns `value`, broadcast and cast, to the picked elements, as `assign` does to all. Of equal
 * indices the last wins, and a masked index writes nothing. If this throws, nothing has been written.
 */
export function scatter(picks: Picks, value: Operand, hardMask: boolean): void {
  const { shape, source } = picks;
  const { dtype } = source;
  requireCast('the value', value.dtype, dtype, 'unsafe');
  const spread = value.map((view) => spreadOver(view, shape));
  checkBounds(picks);

  const skipped = maskedPicks(picks);
  if (skipped && picks.indices.some(({ positions }) => hasMasked(positions))) {
    const kept = spread.rebuild((view) => without(view, skipped));
    scatter(picksWithout(picks, skipped), kept, hardMask);
  } else if (source.mask && isAllMasked(value)) {
    const flags = new Operand(copyOf(flagView(true), source.mask.dtype));
    write({ ...picks, source: new Operand(source.mask) }, flags);
  } else if (source.mask && (hasMasked(value) || (hardMask && source.liveMask))) {
    // Masked elements keep their data, so the picks are read, assigned to and written back.
    const items = gather(picks);
    const flags = source.liveMask ? items.mask : zeroedView(source.mask.dtype, shape);
    const operand = new Operand(items.data, flags);
    assign({ operand, hardMask }, value);
    write(picks, operand);
  } else {
    const plain = new Operand(source.mask ? value.data : requireUnmasked('an NDArray', value));
    write(picks, value.dtype.equals(dtype) ? plain : cast(plain, dtype));
  }
}
