import { readFileSync } from 'node:fs';

import { array, canCast } from 'ndmask';
import { expect, test } from 'vitest';

const { rules, steps, tables } = JSON.parse(
  readFileSync(new URL('../../fixtures/time_casts.json', import.meta.url), 'utf8'),
);

const strictest = (from, to) => rules.findIndex((casting) => canCast(from, to, { casting }));

test.each(tables)('$source casts to $target as in NumPy, in any units', (table) => {
  const { source, target, rows } = table;
  const rowOf = (a) => steps.map((b) => strictest(`${source}[${a}]`, `${target}[${b}]`)).join('');
  expect(steps.map(rowOf)).toEqual(rows);
});

test('a step under another name needs no cast, in a field too', () => {
  expect(canCast({ t: 'M8[1000ms]' }, { t: 'M8[s]' }, { casting: 'no' })).toBe(true);
  const seconds = array([7n], { dtype: 'm8[1000ms]' }).astype('m8[s]', { casting: 'no' });
  expect([seconds.dtype.name, seconds.get(0).value]).toEqual(['timedelta64[s]', 7n]);
});
