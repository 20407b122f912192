import { test } from 'vitest';

import { families } from './cases/map.js';
import { checkFamily } from './support/agreement.js';

for (const family of families) test(`equal bits: ${family.name}`, () => checkFamily(family));
