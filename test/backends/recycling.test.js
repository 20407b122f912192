import { describe, expect, test } from 'vitest';

import { addon } from './support/agreement.js';
import { runChild } from './support/child.js';

const outcomeOf = (...args) => runChild('recycling', { args, env: { NDMASK_BACKEND: 'native' } });

describe.runIf(process.platform === 'linux')('the memory of a large result', () => {
  test('serves the next of its size once it is dead', () => {
    expect(outcomeOf('reuse')).toBe(true);
  });

  test('serves no other under NDMASK_RECYCLE=0', () => {
    const env = { NDMASK_BACKEND: 'native', NDMASK_RECYCLE: '0' };
    expect(runChild('recycling', { args: ['heldWhenDead'], env })).toBe(0);
  });

  test.each(['view', 'transfer', 'message', 'worker'])(
    'is left alone while a %s has it',
    (name) => {
      expect(outcomeOf('holder', name)).toBe(true);
    },
  );

  test('outlives the Worker that made it', () => {
    expect(outcomeOf('fromWorker')).toBe(true);
  });

  test('never stands in for zeros', () => {
    expect(outcomeOf('zeros')).toBe(0);
  });

  test('is not used again if a transfer has changed its length', () => {
    expect(outcomeOf('resized')).toBe(40e6);
  });

  test('is freed when memory of another size is taken', () => {
    expect(outcomeOf('otherSizes')).toBeLessThanOrEqual(1);
  });

  test('is freed when an allocation fails', () => {
    expect(outcomeOf('afterFailure')).toEqual(['ERR_NDMASK_MEMORY', 0]);
  });

  test('is freed soon in an idle process', () => {
    expect(outcomeOf('expiry')).toBe(0);
  });

  test('is asked for only by a count of bytes, and offered only as a DataView', () => {
    const { take, makeRoom, keep } = addon.recycler;
    for (const size of [-1, 0.5, NaN, 2 ** 60, '8', undefined]) {
      expect(() => take(size)).toThrow(Error);
      expect(() => makeRoom(size)).toThrow(Error);
    }
    expect(() => keep(new ArrayBuffer(8), 100)).toThrow(/DataView/);
  });
});
