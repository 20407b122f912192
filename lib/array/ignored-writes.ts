/** Warns of assignments that make a JavaScript property where an element was meant. */
import { warnOnce } from '../support/warnings.js';

export function warnOfIgnoredWrite(written: string, cure: string): void {
  warnOnce('IGNORED_WRITE', `${written} sets a property and changes no element; call ${cure}`);
}

/** A setter serves one key, so only the indices that loops and trials start with have one. */
const WATCHED_INDICES = Array.from({ length: 33 }, (_, i) => String(i - 1));

export const isWatchedIndex = (key: string): boolean => WATCHED_INDICES.includes(key);

/** A proxy among the prototypes would see every index, but slow down each `instanceof`. */
export function watchIndices(prototype: object, cureFor: (index: string) => string): void {
  for (const index of WATCHED_INDICES) {
    Object.defineProperty(prototype, index, {
      configurable: true,
      set(this: object, value: unknown) {
        warnOfIgnoredWrite(`a[${index}] = value`, cureFor(index));
        const property = { value, writable: true, enumerable: true, configurable: true };
        Object.defineProperty(this, index, property);
      },
    });
  }
}
