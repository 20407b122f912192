import { expect, test } from 'vitest';

import { binFamilies, labelFamilies, segmentFamilies } from './cases/labels.js';
import { firstDisagreement } from './support/agreement.js';

for (const family of [...labelFamilies, ...binFamilies, ...segmentFamilies]) {
  test(`equal bits: ${family.name}`, () => {
    expect(firstDisagreement(family)).toBeNull();
  });
}
