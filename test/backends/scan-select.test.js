import { test } from 'vitest';

import { scanFamilies, selectFamilies } from './cases/lines.js';
import { checkFamily } from './support/agreement.js';

for (const family of [...scanFamilies, ...selectFamilies])
  test(`equal bits: ${family.name}`, () => checkFamily(family));
