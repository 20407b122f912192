import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { describe, expect, test } from 'vitest';

import { disagreement } from '../support/replay.js';

// `npm run test:numpy` points this at answers that NumPy has just given.
const folder = process.env.NDMASK_CALLS ?? fileURLToPath(new URL('../fixtures', import.meta.url));

describe.each(readdirSync(folder).filter((file) => file.startsWith('calls_')))('%s', (file) => {
  const { arrays, cases } = JSON.parse(readFileSync(join(folder, file), 'utf8'));

  test.each([...new Set(cases.map(({ call }) => call))])('%s agrees with NumPy', (name) => {
    const problems = cases
      .filter(({ call }) => call === name)
      .flatMap((recorded) => disagreement(recorded, arrays) ?? []);
    expect(problems.slice(0, 3).join('\n')).toBe('');
  });
});
