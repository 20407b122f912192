import type { ScanRequest } from '../../types.js';
import { arithmeticFor } from '../arithmetic.js';
import { CHUNK, chunkFor, lineLength, maskReaderOf, readerOf, writerOf } from '../stream/stream.js';
import { inChunks, type Work } from '../stream/work.js';

export function* scan({ kernel, dtype, input, lineAxes, out }: ScanRequest): Work {
  const math = arithmeticFor(dtype);
  const length = lineLength(input.data, lineAxes);
  const readValues = readerOf(input.data, dtype, math.dtype);
  const readMask = maskReaderOf([input.mask], null, out.size);
  const write = writerOf(out, math.dtype);
  const totals = chunkFor(math.dtype, Math.min(out.size, CHUNK));
  const step = kernel === 'cumsum' ? 'add' : 'multiply';
  // -0, because adding it changes nothing, not even the sign of a zero.
  const identity = kernel === 'cumsum' ? math.negative(math.of(0)) : math.of(1);
  let carried = identity;
  yield* inChunks(out.size, (start, count) => {
    const [values, mask] = [readValues(start, count), readMask(start, count)];
    let total = carried;
    for (let i = 0, position = start % length; i < count; i++, position++) {
      if (position === length) position = 0;
      // A line's first value takes no step, as multiplying by 1 + 0i can change a complex number.
      if (position === 0) total = mask[i] ? identity : values[i];
      else if (!mask[i]) total = math[step](total, values[i]);
      totals[i] = total;
    }
    carried = total;
    write(start, count, totals);
  });
}
