import { expect } from 'vitest';

/** For `toThrow`: an error of this class and topic, whose message has this text or pattern in it. */
export function coded({ name }, topic, text = /./) {
  const message =
    text instanceof RegExp ? expect.stringMatching(text) : expect.stringContaining(text);
  return expect.objectContaining({ name, code: `ERR_NDMASK_${topic}`, message });
}
