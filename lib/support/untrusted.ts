/** Checks for reading back a structure that has been outside the process or the thread. */
import { rangeError, show } from './errors.js';

/** As for the spec of a dtype. It stops a structure that contains itself. */
export const MAX_DEPTH = 64;

export function expect(holds: boolean, what: string, given: unknown): asserts holds {
  if (!holds) throw rangeError('VALUE', `expected ${what}, got ${show(given)}`);
}

/** Runs `decode`, and gives every failure but a lack of memory one code. */
export function decoding<T>(what: string, decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === 'ERR_NDMASK_MEMORY') throw cause;
    throw Object.assign(rangeError('VALUE', `not ${what}: ${message}`), { cause });
  }
}
