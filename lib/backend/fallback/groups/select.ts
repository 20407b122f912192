/** Order statistics of each group. */
import { NUMERIC } from '../../../dtype/dtype.js';
import type { View } from '../../../memory/view.js';
import { numericCast } from '../../../scalar/numeric-cast.js';
import { codecOf } from '../../../scalar/numeric-codec.js';
import { rangeError } from '../../../support/errors.js';
import { upTo } from '../../../support/shape.js';
import type { MaskedView } from '../../types.js';
import { arithmeticFor } from '../arithmetic.js';
import { ValidValues, valuesAtRanks } from '../order/select.js';
import { offsetReaderOf } from '../stream/items.js';
import { type Reader, readerOf } from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';

export interface SelectGroupsRequest {
  /** Real numbers of up to 64 bits, in lines along the last axis. It is not empty. */
  readonly input: MaskedView;
  /** Group `g` has the places of a line from `order[bounds[g]]` up to `order[bounds[g + 1]]`. */
  readonly order: View;
  readonly bounds: View;
  /** [groups, ...lines, ranks]: the wanted places among the valid members, once sorted. */
  readonly ranks: View;
  /** Shaped as `ranks`. 0 for a rank that does not exist, NaN for a group with NaN, and never -0. */
  readonly out: View;
}

/** The first element of each line. */
export const originsOf = (view: View): View => view.withAxes(upTo(view.ndim - 1));

function requireInside(isInside: boolean): void {
  if (!isInside) throw rangeError('BACKEND', 'a member of a group is out of bounds');
}

export function* selectGroups({ input, order, bounds, ranks, out }: SelectGroupsRequest): Work {
  if (out.size === 0) return;
  const { data, mask } = input;
  const [last, lines] = [data.ndim - 1, originsOf(data).size];
  const math = arithmeticFor(data.dtype);
  const [codec, widen] = [codecOf(data.dtype), numericCast(data.dtype, math.dtype)];
  const [readOrder, readBounds] = [order, bounds].map(
    (view) => readerOf(view, NUMERIC.float64) as Reader<number>,
  );
  const [readData, readMask] = [data, mask ?? data].map((view) => offsetReaderOf(originsOf(view)));
  const [values, flags] = [data.memory.bytes, mask?.memory.bytes];
  const [dataStep, maskStep] = [data.strides[last], mask?.strides[last] ?? 0];
  const answer = valuesAtRanks(ranks, out, math);
  const valid = new ValidValues(math, order.size);
  for (let group = 0; group < bounds.size - 1; group++) {
    const { 0: begin, 1: end } = readBounds(group, 2);
    requireInside(begin >= 0 && begin <= end && end <= order.size);
    for (let line = 0; line < lines; line++) {
      const [dataAt, maskAt] = [readData(line, 1)[0], readMask(line, 1)[0]];
      valid.clear();
      yield* inChunks(end - begin, (at, count) => {
        const rows = readOrder(begin + at, count);
        for (let i = 0; i < count; i++) {
          requireInside(rows[i] >= 0 && rows[i] < data.shape[last]);
          if (flags?.getUint8(maskAt + rows[i] * maskStep)) continue;
          valid.add(widen(codec.read(values, dataAt + rows[i] * dataStep)));
        }
      });
      yield* answer(group * lines + line, valid);
    }
  }
}
