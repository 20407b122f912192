import { toArray } from '../../array/convert.js';
import type { ArrayOf, Kind } from '../../array/kinds.js';
import type { DTypeTag } from '../../dtype/names.js';
import { rangeError } from '../../support/errors.js';

/** As toArray, with the methods that the public classes have. */
export function shapeable(input: unknown): ArrayOf<Kind, DTypeTag> {
  return toArray(input) as ArrayOf<Kind, DTypeTag>;
}

/** Each piece is an object on the heap, and a full heap ends the process. */
const MOST_PIECES = 2 ** 21;

export function checkPieces(count: number): void {
  if (count >= 1 && count <= MOST_PIECES) return;
  throw rangeError('ARGUMENT', `an array splits into 1 to ${MOST_PIECES} pieces, got ${count}`);
}
