import { expect, test } from 'vitest';

import { reduceFamilies } from './cases/lines.js';
import { firstDisagreement } from './support/agreement.js';

for (const family of reduceFamilies) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}
