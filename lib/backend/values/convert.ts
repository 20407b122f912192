import { type DType, isNumeric } from '../../dtype/dtype.js';
import { isRaw, isText, isTime } from '../../dtype/families.js';
import { isTruthy } from '../../scalar/compare.js';
import { Complex } from '../../scalar/complex.js';
import { elementsOf } from '../../scalar/element.js';
import { isFiniteRatio, truncated } from '../../scalar/exact.js';
import { type LongDoubleLike, ratioOf } from '../../scalar/long-double.js';
import { numberText } from '../../scalar/number-text.js';
import type { Numeric } from '../../scalar/numeric-codec.js';
import { readItem, writeItem } from '../../scalar/record-elements.js';
import { textOf } from '../../scalar/text-elements.js';
import { NAT } from '../../scalar/time.js';
import type { Transfer } from '../types.js';
import { forEachPlace, mapElements } from './elements.js';
import { bytesOfValue, requireRoom } from './footprint.js';

/** A float as a count of time units. NaN and the infinities are NaT. */
function countIn(value: unknown): bigint {
  const ratio = ratioOf((value instanceof Complex ? value.re : value) as LongDoubleLike);
  return isFiniteRatio(ratio) ? truncated(ratio) : NAT;
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}

/** What an element needs before the target can take it as it would from a user. */
function preparation(from: DType, to: DType): (value: unknown) => unknown {
  if (to.kind === 'b') return isTruthy;
  if (isNumeric(from) && isText(to)) return (value) => numberText(value as Numeric, from);
  if (isNumeric(from) && isTime(to)) return countIn;
  if (isRaw(from) && to.kind !== 'O') return (value) => withoutPadding(value as Uint8Array);
  return (value) => value;
}

/** Throws unless the heap has room for the objects or strings that a cast makes. */
function requireRoomFor({ from, to, where }: Transfer): void {
  const weigh = (dtype: DType, at: number, flagAt: number): number => {
    if (dtype.hasobject || where?.memory.bytes.getUint8(flagAt) === 0) return 0;
    try {
      const value = preparation(dtype, to.dtype)(elementsOf(dtype).read(from.memory, at));
      return bytesOfValue(to.dtype.kind === 'T' ? textOf(value, to.dtype) : value);
    } catch {
      // The cast itself will say which element is the first to fail.
      return 0;
    }
  };
  // Memory keeps a pointer for every 8 of its bytes.
  const pointers = to.memory.holdsValues ? 0 : to.size * to.dtype.itemsize;
  requireRoom(from, where ?? from, weigh, pointers);
}

/** A cast that goes through JavaScript values. It throws at the first one that it cannot convert. */
export function convert({ from, to, where }: Transfer): void {
  if (to.dtype.hasobject) requireRoomFor({ from, to, where });
  if (!from.dtype.members && !to.dtype.members) {
    mapElements(to, [from], { where }, preparation(from.dtype, to.dtype));
    return;
  }
  forEachPlace([from, to], { where }, ([source, target]) => {
    writeItem(to.dtype, to.memory, target, readItem(from.dtype, from.memory, source));
  });
}
