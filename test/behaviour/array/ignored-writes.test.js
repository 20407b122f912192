import { execFileSync } from 'node:child_process';

import * as nd from 'ndmask';
import { expect, test } from 'vitest';

/** A trap warns once in a process, so each case has its own. */
function run(statements) {
  const source = `
    import { array, ma, rec } from 'ndmask';
    const warnings = [];
    process.emitWarning = (message, { code }) => warnings.push(code + ' ' + message);
    const a = ma.array([1, 2]);
    const rows = array([{ x: 1 }], { dtype: { x: 'f8' } });
    const record = rows.get(0);
    const result = (() => { ${statements} })();
    console.log(JSON.stringify({ result, warnings }));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', source]));
}

test.each([
  ['a[0] = 9; a[1] = 9; return [a[0], a.get(0)]', 'a.set([0], value)'],
  ['const { flat } = a; flat[-1] = 9; return [flat[-1], a.get(0)]', 'a.flat.set(-1, value)'],
  ['record.x = 9; return [record.x, record.get("x")]', "record.set('x', value)"],
  ['record[0] = 9; return [record[0], record.get("x")]', "record.set('x', value)"],
])('%s keeps its result and warns once', (statements, cure) => {
  const { result, warnings } = run(statements);
  expect(result).toEqual([9, 1]);
  expect(warnings).toEqual([expect.stringMatching(/^NDMASK_IGNORED_WRITE /)]);
  expect(warnings[0]).toContain(cure);
});

test('attributes and the fields of rec arrays do not warn', () => {
  const statements = `
    a.tag = record.tag = 'v';
    const named = rec.array(rows).get(0);
    named.x = 9;
    const numbered = rec.array(array([[1]], { dtype: [['0', 'f8']] }));
    numbered[0] = 5;
    return [record.tag, named.get('x'), numbered[0]];`;
  expect(run(statements)).toEqual({ result: ['v', 9, [5]], warnings: [] });
});

test.each(['bool', 'int8', 'uint64', 'bfloat16', 'float32', 'complex64'])(
  '%s is a dtype',
  (name) => {
    expect(nd.zeros(1, { dtype: nd[name] }).dtype.name).toBe(name);
  },
);
