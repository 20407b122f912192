import { expect, test } from 'vitest';

import { families } from './cases/evaluate.js';
import { firstDisagreement } from './support/agreement.js';

for (const family of families) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}
