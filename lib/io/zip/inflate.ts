/** Deflated bytes as a source of what they hold, to be read once from start to end. */
import { promisify } from '../../support/builtins.js';
import { step, type Task } from '../../support/task.js';
import { corrupt } from '../corruption.js';
import { Source } from '../source.js';
import { fflate, zlib } from '../dependencies.js';

/** zlib is several times quicker than fflate, but can block only on a whole member at once. */
const LARGEST_WHOLE = 2 ** 28;
/** No deflated byte stands for more than this many. */
const HIGHEST_RATIO = 1032;
const READ_BYTES = 2 ** 20;
/** With that ratio, this bounds what one push can give. */
const PUSH_BYTES = 2 ** 14;

/** Gives the next inflated bytes, and then null. */
type Pieces = () => Task<Uint8Array | null>;

function damaged(cause: unknown): RangeError {
  return corrupt(`its compressed data is damaged (${(cause as Error).message})`, cause);
}

function wholeByZlib(deflated: Source, size: number): Pieces {
  const { inflateRaw, inflateRawSync } = zlib();
  // With room to spare the output is one buffer, and is not joined from several.
  const options = { maxOutputLength: size + 1, chunkSize: size + 64 };
  let isDone = false;
  return function* () {
    if (isDone) return null;
    isDone = true;
    const input = yield* deflated.bytes(0, deflated.size);
    try {
      return yield* step<Uint8Array>(
        () => inflateRawSync(input, options),
        () => promisify(inflateRaw)(input, options),
      );
    } catch (cause) {
      throw damaged(cause);
    }
  };
}

function piecesByFflate(deflated: Source): Pieces {
  const ready: Uint8Array[] = [];
  const inflate = new (fflate().Inflate)((piece) => {
    if (piece.length > 0) ready.push(piece);
  });
  let input: Uint8Array = new Uint8Array();
  let position = 0;
  return function* () {
    for (let idle = 0; ready.length === 0; idle += PUSH_BYTES) {
      if (input.length === 0 && position === deflated.size) return null;
      // fflate hoards whatever follows the last block, at a cost that grows with its square.
      if (idle > READ_BYTES) throw corrupt('its compressed data ends before its bytes do');
      if (input.length === 0) {
        input = yield* deflated.bytes(position, Math.min(READ_BYTES, deflated.size - position));
        position += input.length;
      }
      try {
        const isLast = position === deflated.size && input.length <= PUSH_BYTES;
        inflate.push(input.subarray(0, PUSH_BYTES), isLast);
      } catch (cause) {
        throw damaged(cause);
      }
      input = input.subarray(PUSH_BYTES);
    }
    return ready.shift() ?? null;
  };
}

export function inflated(deflated: Source, size: number, largestWhole = LARGEST_WHOLE): Source {
  if (size > deflated.size * HIGHEST_RATIO)
    throw corrupt(`${deflated.size} compressed bytes cannot hold ${size}`);
  const isSmall = Math.max(size, deflated.size) <= largestWhole;
  const nextPiece = isSmall ? wholeByZlib(deflated, size) : piecesByFflate(deflated);
  let rest: Uint8Array = new Uint8Array();
  return new Source(size, function* (target) {
    for (let done = 0; done < target.length;) {
      const piece = rest.length > 0 ? rest : yield* nextPiece();
      if (piece === null) throw corrupt(`it inflates to fewer than the ${size} bytes it claims`);
      const taken = piece.subarray(0, target.length - done);
      target.set(taken, done);
      done += taken.length;
      rest = piece.subarray(taken.length);
    }
  });
}
