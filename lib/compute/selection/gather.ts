import { currentBackend } from '../../backend/current.js';
import { maskDTypeOf } from '../../dtype/structured.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, unwrittenView, withRoom, zeroedView } from '../../operand/allocate.js';
import { filled } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { transfer } from '../../operand/transfer.js';
import { checkBounds, gaplessParts, maskedPicks, type Picks } from './picks.js';

function gatherItems(picks: Picks): Operand {
  const { shape, source } = picks;
  if (source.data.size === 0) {
    checkBounds(picks);
    return source.rebuild(({ dtype }) => zeroedView(dtype, shape));
  }
  const indices = picks.indices.map(({ positions }) =>
    broadcastView(positions.liveMask ? filled(positions, flagView(false)) : positions.data, shape),
  );
  const copy = (view: View): View => {
    const array = withRoom(view);
    const items = unwrittenView(array.dtype, shape);
    for (const part of gaplessParts({ array, indices, items })) currentBackend().gather(part);
    return items;
  };
  try {
    return source.rebuild(copy);
  } catch (error) {
    // The kernel checks each index anyway, so only a failure pays for finding the one to name.
    checkBounds(picks);
    throw error;
  }
}

/** A copy of the picked elements, in C order. It is masked where an index is. */
export function gather(picks: Picks): Operand {
  const items = gatherItems(picks);
  const unknown = maskedPicks(picks);
  if (unknown === null)
    return picks.indices.some(({ positions }) => positions.mask) ? items.withMask() : items;
  const mask = items.mask ?? zeroedView(maskDTypeOf(items.dtype), picks.shape);
  transfer(mask, flagView(true), unknown);
  return new Operand(items.data, mask);
}
