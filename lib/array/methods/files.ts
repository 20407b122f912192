import type { DTypeTag } from '../../dtype/names.js';
import { writeAtomically } from '../../support/atomic-write.js';
import type { FilePath } from '../../support/file-system.js';
import { checkOptions } from '../../support/options.js';
import { runSync } from '../../support/task.js';
import { requireBytes } from '../bytes.js';
import { chunksOf } from '../files/chunks.js';
import { checkSeparator, textChunksOf } from '../files/text-chunks.js';
import type { Kind } from '../kinds.js';
import type { ArrayState } from '../state.js';
import { ProductMethods } from './products.js';

export interface TofileOptions {
  /** What goes between the elements of a text file. The default, '', writes binary. */
  readonly sep?: string;
  /** How each element of a text file is written, as by Python's `%`. The default is '%s'. */
  readonly format?: string;
}

/** MaskedArray, which is defined in a later layer. */
interface Fillable {
  filled?(): ArrayState;
}

/** The method that writes an array to a file. */
export abstract class FileMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends ProductMethods<D, K> {
  /** Writes the elements in C order, without dtype or shape. Masked ones become `fillValue`. */
  tofile(file: FilePath, options?: TofileOptions): void {
    const given = checkOptions('tofile', options, ['sep', 'format']);
    const sep = checkSeparator(given.sep);
    if (sep === '') requireBytes(this.dtype);
    const { data } = ((this.operand.liveMask && (this as Fillable).filled?.()) ?? this).operand;
    const chunks = sep === '' ? chunksOf(data) : textChunksOf(data, sep, given.format ?? '');
    runSync(writeAtomically(file, chunks));
  }
}
