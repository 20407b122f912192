import { isNumeric } from '../../dtype/dtype.js';
import type { Overflow } from '../../scalar/numeric-cast.js';
import { rangeError } from '../../support/errors.js';
import type { MaskedView, Transfer } from '../types.js';
import type { View } from '../view.js';
import { itemMover, offsetReaderOf } from './items.js';
import { maskReaderOf, readerOf, writerOf } from './stream.js';
import { inChunks, type Work } from './work.js';

function* transfer({ from, to, where }: Transfer, overflow: Overflow): Work {
  const readSkipped = maskReaderOf([], where, to.size);
  // Long doubles go by value, which clears their padding.
  const isMove =
    from.dtype.type === to.dtype.type &&
    overflow !== 'saturate' &&
    !to.dtype.type.format?.storesLeadingBit;
  if (isMove || !isNumeric(to.dtype)) {
    const [readSources, readTargets, move] = [
      offsetReaderOf(from),
      offsetReaderOf(to),
      itemMover(from, to),
    ];
    yield* inChunks(to.size, (start, count) => {
      const [sources, targets, skipped] = [
        readSources(start, count),
        readTargets(start, count),
        readSkipped(start, count),
      ];
      for (let i = 0; i < count; i++) if (!skipped[i]) move(sources[i], targets[i]);
    });
  } else {
    const [read, write] = [readerOf(from, to.dtype, to.dtype, overflow), writerOf(to, to.dtype)];
    yield* inChunks(to.size, (start, count) =>
      write(start, count, read(start, count), readSkipped(start, count)),
    );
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
