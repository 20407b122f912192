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

/** The place of the quote that ends the string which starts at `start`, or of the end of the text. */
function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at;
}

/**
 * Visits each bracket, comma and colon of JSON text. `JSON.parse` cannot be stopped, and makes 60
 * bytes of heap from `{}`, so text from outside is looked at first.
 */
export function forEachJsonMark(json: string, visit: (mark: string, at: number) => void): void {
  for (let at = 0; at < json.length; at++) {
    const mark = json[at];
    if (mark === '"') at = endOfString(json, at);
    else if (mark > ' ' && ',:[]{}'.includes(mark)) visit(mark, at);
  }
}
