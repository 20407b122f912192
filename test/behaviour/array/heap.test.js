import { spawnSync } from 'node:child_process';

import { expect, test } from 'vitest';

/** What becomes of each expression, one after another, in a process with a small heap. */
function outcomes(sources) {
  const script = `
    import { array, broadcastTo, toPlain, zeros } from 'ndmask';
    import { toArrow } from 'ndmask/arrow';
    const many = (value, dtype, count) => broadcastTo(array([value], { dtype }), [count]);
    for (const call of [${sources.map((source) => `() => void (${source})`).join()}]) {
      try { call(); console.log('fits'); } catch (error) { console.log(error.code); }
    }
    console.log(typeof gc);`;
  const flags = ['--max-old-space-size=128', '--input-type=module', '-e', script];
  return spawnSync(process.execPath, flags, { encoding: 'utf8' }).stdout.trim().split('\n');
}

test('a conversion that would fill the heap throws', () => {
  const sources = [
    'zeros([6e7, 0]).tolist()',
    'toPlain(zeros([6e7, 0]))',
    "many('a', 'S1', 1e6).tolist()",
    "many('a', 'S1', 8e6).toJSON()",
    "many('a', 'S1', 1e6).astype('O')",
    "many('a'.repeat(200), 'U200', 1e6).astype('T')",
    "many(1, 'i8', 8e6).tolist()",
    "many(1, 'M8[s]', 4e6).tolist()",
    "many([0.5, 0.5], 'f8,f8', 4e6).tolist()",
    "zeros(1, { dtype: [['a', 'f8', [6e7, 0]]] }).astype('O')",
    "[1, 2].map(() => many(0.5, 'f8', 1e7).tolist())",
  ];
  expect(outcomes(sources)).toEqual([...sources.map(() => 'ERR_NDMASK_MEMORY'), 'undefined']);
});

test('one that fits goes through, even after garbage', () => {
  const sources = [
    "many(0.5, 'f8', 1.2e7).tolist()",
    "many(0.5, 'f8', 1.2e7).toJSON()",
    'zeros([2e6, 0]).tolist()',
    "many('a', 'U50', 1e6).tolist()",
    "many('a'.repeat(1000), 'T', 1e6).tolist()",
    "toArrow(many('ab', 'S2', 1e6))",
  ];
  expect(outcomes(sources)).toEqual([...sources.map(() => 'fits'), 'undefined']);
});
