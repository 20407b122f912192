/** Errors for files that are not what their format says. */
import { isUtf8 } from 'node:buffer';

import { rangeError } from '../support/errors.js';

export function corrupt(problem: string, cause?: unknown): RangeError {
  const error = rangeError('FILE', `corrupt: ${problem}`);
  return cause === undefined ? error : Object.assign(error, { cause });
}

/** Runs checks that were written for a caller's arguments on what a header says. */
export function blamingHeader<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined || /_(?:FILE|LIMIT)$/.test(code)) throw error;
    throw corrupt(`in the header, ${message}`, error);
  }
}

export function utf8Header(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  throw corrupt('the header is not UTF-8');
}

export const isCountList = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((item) => Number.isSafeInteger(item) && item >= 0);
