import { expect, test } from 'vitest';

import { disagreement } from '../support/replay.js';

const entry = (values, rest) => ({
  dtype: '|u1',
  shape: [values.length],
  bytes: Buffer.from(values).toString('base64'),
  ...rest,
});

test('the replay of recorded calls notices a wrong result that is tiny', () => {
  const sine = (want) => disagreement({ call: 'sin', args: [1e-20], want, ulps: 4 }, []);
  expect(sine(1e-20)).toBeNull();
  expect(sine(2e-20)).toContain('want');
});

test.each([
  ['value', entry([1, 3])],
  ['dtype', entry([1, 2], { dtype: '|i1' })],
  ['shape', entry([1, 2], { shape: [2, 1] })],
  ['class', entry([1, 2], { mask: '00' })],
])('the replay of recorded calls notices a wrong %s', (_, wrong) => {
  const arrays = [entry([1, 2]), wrong];
  const copying = (want) => disagreement({ call: '.copy', args: [{ $array: 0 }], want }, arrays);
  expect(copying({ $array: 0 })).toBeNull();
  expect(copying({ $array: 1 })).toContain('want');
  expect(copying({ $throws: 'RangeError' })).toContain('want');
});
