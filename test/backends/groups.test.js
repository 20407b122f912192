import { expect, test } from 'vitest';

import { reduceGroupsFamilies, selectGroupsFamilies } from './cases/groups.js';
import { firstDisagreement } from './support/agreement.js';

for (const family of [...reduceGroupsFamilies, ...selectGroupsFamilies]) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}
