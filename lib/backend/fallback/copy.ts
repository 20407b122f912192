import { isInexact, isNumeric } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import type { Overflow } from '../../scalar/numeric-cast.js';
import { rangeError } from '../../support/errors.js';
import type { MaskedView, Transfer } from '../types.js';
import { itemMover, offsetReaderOf } from './stream/items.js';
import { typedRun } from './stream/runs.js';
import { flattened, maskReaderOf, readerOf, writerOf } from './stream/stream.js';
import { inChunks, type Work } from './stream/work.js';

/** A chunk of larger items could pass the 4 GiB at which a typed array stops on Node 20. */
const LARGEST_BULK_ITEM = 1 << 20;

/** Copies elements [start, start + count) in one go, and tells whether it could. */
type BulkCopier = (start: number, count: number) => boolean;

/** Typed arrays move packed bytes, round to floats and wrap integers just as a cast must. */
function bulkCopierOf(
  { from, to, where }: Transfer,
  isMove: boolean,
  overflow: Overflow,
): BulkCopier | null {
  const isPacked = ({ strides, dtype }: View): boolean =>
    strides.length === 1 && strides[0] === dtype.itemsize;
  if (where || !isPacked(flattened(from)) || !isPacked(flattened(to))) return null;
  const { itemsize, swapped, hasobject } = to.dtype;
  if (
    isMove &&
    !hasobject &&
    itemsize <= LARGEST_BULK_ITEM &&
    from.dtype.swapped === swapped &&
    from.dtype.itemsize === itemsize
  ) {
    return (start, count) => {
      const [source, target] = [from, to].map(({ memory, offset }) =>
        memory.slice(offset + start * itemsize, count * itemsize),
      );
      target.set(source);
      return true;
    };
  }
  if (overflow === 'saturate' || (isInexact(from.dtype) && !isInexact(to.dtype))) return null;
  return (start, length) => {
    const [source, target] = [from, to].map(({ memory, dtype, offset }) => {
      const stride = dtype.itemsize;
      return typedRun(memory.bytes, dtype, {
        at: offset + start * stride,
        stride,
        length,
        done: 0,
      });
    });
    if (source === null || target === null) return false;
    target.set(source);
    return true;
  };
}

function* transfer(request: Transfer, overflow: Overflow): Work {
  const { from, to, where } = request;
  const readSkipped = maskReaderOf([], where, to.size);
  // Long doubles go by value, which clears their padding.
  const isMove =
    from.dtype.type === to.dtype.type &&
    overflow !== 'saturate' &&
    !to.dtype.type.format?.storesLeadingBit;
  const movesItems = isMove || !isNumeric(to.dtype);
  const copyInBulk = bulkCopierOf(request, movesItems, overflow);
  if (movesItems) {
    const [readSources, readTargets, move] = [
      offsetReaderOf(from),
      offsetReaderOf(to),
      itemMover(from, to),
    ];
    yield* inChunks(to.size, (start, count) => {
      if (copyInBulk?.(start, count)) return;
      const [sources, targets, skipped] = [
        readSources(start, count),
        readTargets(start, count),
        readSkipped(start, count),
      ];
      for (let i = 0; i < count; i++) if (!skipped[i]) move(sources[i], targets[i]);
    });
  } else {
    const [read, write] = [readerOf(from, to.dtype, to.dtype, overflow), writerOf(to, to.dtype)];
    yield* inChunks(to.size, (start, count) => {
      if (copyInBulk?.(start, count)) return;
      write(start, count, read(start, count), readSkipped(start, count));
    });
  }
}

export function* copy(transfers: readonly Transfer[], _rows: number, overflow: Overflow): Work {
  for (const each of transfers) yield* transfer(each, overflow);
}

export function* compress({ data, mask }: MaskedView, out: View): Work {
  const [readSources, readMask, move] = [
    offsetReaderOf(data),
    maskReaderOf([mask], null, data.size),
    itemMover(data, out),
  ];
  let kept = 0;
  yield* inChunks(data.size, (start, count) => {
    const [sources, masked] = [readSources(start, count), readMask(start, count)];
    for (let i = 0; i < count; i++) {
      if (!masked[i] && kept++ < out.size)
        move(sources[i], out.offset + (kept - 1) * out.strides[0]);
    }
  });
  if (kept !== out.size) throw rangeError('BACKEND', 'the mask changed during the operation');
}
