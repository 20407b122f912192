import { expect, test } from 'vitest';

import { scanFamilies, selectFamilies } from './cases/lines.js';
import { firstDisagreement } from './support/agreement.js';

for (const family of [...scanFamilies, ...selectFamilies]) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}
