/** Integers up to a bound, by rejection: bits are drawn and masked until they do not exceed it. */
import { typedArrayOf } from '../array/bytes.js';
import { HOST_IS_LITTLE_ENDIAN, NUMERIC } from '../dtype/dtype.js';
import { broadcastView } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { unwrittenView } from '../operand/allocate.js';
import { copyOf } from '../operand/transfer.js';
import type { Shape } from '../support/shape.js';
import { stream } from './stream.js';
import { maskOver } from './twister.js';

type Words = Uint8Array | Uint16Array | Uint32Array;

/** Where the halves of a 64-bit integer lie. */
const [LOW, HIGH] = HOST_IS_LITTLE_ENDIAN ? [0, 1] : [1, 0];

/** The memory of a packed view as unsigned integers; one of 64 bits takes two. */
function wordsOf(view: View): Words {
  const { uint8, uint16, uint32 } = NUMERIC;
  const dtype = [uint8, uint16].find(({ itemsize }) => itemsize === view.dtype.itemsize) ?? uint32;
  const count = (view.size * view.dtype.itemsize) / dtype.itemsize;
  return typedArrayOf(view.withDType(dtype).withLayout([count], [dtype.itemsize]), true) as Words;
}

/** Several values of `width` bits come out of one draw. Those left at the end are dropped. */
function fillNarrow(values: Words, spans: Words, width: number): void {
  const twister = stream();
  const step = spans.length === 1 ? 0 : 1;
  let bits = 0;
  let left = 0;
  for (let i = 0; i < values.length; i++) {
    const span = spans[i * step];
    const mask = maskOver(span);
    let value = 0;
    while (span !== 0) {
      if (left === 0) {
        bits = twister.bits();
        left = 32;
      }
      value = (bits & mask) >>> 0;
      bits >>= width;
      left -= width;
      if (value <= span) break;
    }
    values[i] = value;
  }
}

/** A span that fits 32 bits takes one draw a try, and a wider one takes two. */
function fillWide(values: Words, spans: Words): void {
  const twister = stream();
  const step = spans.length === 2 ? 0 : 1;
  for (let i = 0; i < values.length; i += 2) {
    const spanLow = spans[i * step + LOW];
    const spanHigh = spans[i * step + HIGH];
    let low = spanHigh === 0 ? twister.atMost(spanLow) : 0;
    let high = 0;
    while (spanHigh !== 0) {
      high = (twister.bits() & maskOver(spanHigh)) >>> 0;
      low = twister.bits() >>> 0;
      if (high < spanHigh || (high === spanHigh && low <= spanLow)) break;
    }
    values[i + LOW] = low;
    values[i + HIGH] = high;
  }
}

/** For each element, an integer from 0 to its span, which is read as unsigned, in the same dtype. */
export function drawnIntegers(shape: Shape, span: View): View {
  const { dtype } = span;
  const out = unwrittenView(dtype, shape);
  const spans = wordsOf(span.size === 1 ? span : copyOf(broadcastView(span, shape), dtype, 'C'));
  if (dtype.itemsize === 8) fillWide(wordsOf(out), spans);
  else fillNarrow(wordsOf(out), spans, dtype.kind === 'b' ? 1 : 8 * dtype.itemsize);
  return out;
}
