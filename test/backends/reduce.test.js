import { test } from 'vitest';

import { reduceFamilies } from './cases/lines.js';
import { checkFamily } from './support/agreement.js';

for (const family of reduceFamilies) test(`equal bits: ${family.name}`, () => checkFamily(family));
