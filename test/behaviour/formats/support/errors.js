import { expect } from 'vitest';

/** For `toThrow`: an error of this class, with this topic in its code. */
export function coded({ name }, topic, message = /./) {
  const code = `ERR_NDMASK_${topic}`;
  return expect.objectContaining({ name, code, message: expect.stringMatching(message) });
}
