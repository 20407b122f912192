import { expect, test } from 'vitest';

import { families, transcendentalFamilies } from './cases/map.js';
import { callsOf, firstDisagreement, NATIVE_BACKENDS, unifyNaNs } from './support/agreement.js';
import { bytesOf } from './support/views.js';

for (const family of families) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}

/** How many different outputs the forms of the addon give. */
function countOutputs(request) {
  const { data } = request.out;
  const initial = bytesOf(data).slice();
  const outputs = NATIVE_BACKENDS.map((backend) => {
    bytesOf(data).set(initial);
    backend.map(request);
    const bytes = bytesOf(data).slice();
    unifyNaNs(data, bytes);
    return Buffer.from(bytes).toString('hex');
  });
  return new Set(outputs).size;
}

for (const family of transcendentalFamilies) {
  test(`equal bits on every instruction set: ${family.name}`, () => {
    for (const [seed, { args }] of callsOf(family)) expect(countOutputs(args[0]), seed).toBe(1);
  });
}
