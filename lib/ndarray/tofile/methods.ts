import { requireBytes } from '../../array/bytes.js';
import { CHUNK_BYTES, chunksOf } from '../../array/chunks.js';
import type { Kind } from '../../array/kinds.js';
import { ArrayState, asMasked } from '../../array/state.js';
import type { DTypeTag } from '../../dtype/names.js';
import { blocksOf } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { Operand } from '../../operand/operand.js';
import { writeAtomically } from '../../support/atomic-write.js';
import type { FilePath } from '../../support/file-system.js';
import { checkOptions } from '../../support/options.js';
import { runSync } from '../../support/task.js';
import { checkSeparator, textChunksOf } from './text-chunks.js';

export interface TofileOptions {
  /** What goes between the elements of a text file. The default, '', writes binary. */
  readonly sep?: string;
  /** How each element of a text file is written, as by Python's `%`. The default is '%s'. */
  readonly format?: string;
}

/** The elements in C order, filled a part at a time, so that none needs a second whole copy. */
function* filledParts(array: ArrayState): Generator<View> {
  const { data, liveMask, dtype } = array.operand;
  if (liveMask === null) {
    yield data;
    return;
  }
  const limit = CHUNK_BYTES / (dtype.itemsize || 1);
  const masks = blocksOf(liveMask, limit);
  for (const block of blocksOf(data, limit))
    yield asMasked(array.derive(new Operand(block, masks.next().value as View))).filled().operand
      .data;
}

function* binaryChunksOf(parts: Iterable<View>): Generator<Uint8Array> {
  for (const part of parts) yield* chunksOf(part);
}

/** The method that writes an array to a file. */
export abstract class FileMethods<out D extends DTypeTag, out K extends Kind> extends ArrayState<
  D,
  K
> {
  /** Writes the elements in C order, without dtype or shape. Masked ones become `fillValue`. */
  tofile(file: FilePath, options?: TofileOptions): void {
    const given = checkOptions('tofile', options, ['sep', 'format']);
    const sep = checkSeparator(given.sep);
    if (sep === '') requireBytes(this.dtype);
    const parts = filledParts(this);
    const chunks =
      sep === '' ? binaryChunksOf(parts) : textChunksOf(parts, sep, given.format ?? '');
    runSync(writeAtomically(file, chunks));
  }
}
