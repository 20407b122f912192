import type { DType } from '../dtype/dtype.js';
import type { Memory } from '../memory/memory.js';
import { show, typeError } from '../support/errors.js';

export interface ElementCodec {
  read(memory: Memory, at: number): unknown;
  /** Throws, and writes nothing, if `value` does not belong in the dtype. */
  write(memory: Memory, at: number, value: unknown): void;
}

export function wrongType(value: unknown, dtype: DType): TypeError {
  return typeError('VALUE', `${show(value)} cannot be an element of ${dtype.toString()}`);
}
