import { setImmediate } from 'node:timers/promises';

import { array, errstate, floatStatus, pack } from 'ndmask';
import { expect, test, vi } from 'vitest';

import { coded } from '../../support/errors.js';

const overflow = () => array([1e6]).astype('f2').get(0);

test('flags are ignored by default, and after a scope that threw', () => {
  expect(() => errstate({ over: 'raise' }, overflow)).toThrow(
    coded(RangeError, 'FLOAT', 'overflow encountered in cast'),
  );
  expect(overflow()).toBe(Infinity);
  expect(errstate({ under: 'raise' }, overflow)).toBe(Infinity);
});

test("'warn' emits a process warning, and a callback gets the flag and the operation", () => {
  const warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
  errstate({ all: 'warn' }, overflow);
  expect(warn.mock.calls).toEqual([
    ['overflow encountered in cast', { type: 'RuntimeWarning', code: 'NDMASK_FLOAT' }],
  ]);
  warn.mockRestore();
  const over = vi.fn();
  errstate({ over }, () => array([1e308, 1e308]).sum());
  expect(over.mock.calls).toEqual([['over', 'sum']]);
});

test('inner scopes override outer ones, and floatStatus sees through them', () => {
  const { result, flags } = errstate({ all: 'raise' }, () =>
    floatStatus(() => errstate({ over: 'ignore' }, overflow)),
  );
  expect([result, flags]).toEqual([
    Infinity,
    { divide: false, over: true, under: false, invalid: false },
  ]);
  expect(() => errstate({ over: 'raise' }, () => errstate({ under: 'warn' }, overflow))).toThrow(
    coded(RangeError, 'FLOAT'),
  );
});

test('a scope follows its own promises and no others', async () => {
  const later = () => setImmediate().then(overflow);
  const [strict, outside, watched] = [
    errstate({ over: 'raise' }, later),
    later(),
    floatStatus(later),
  ];
  await expect(strict).rejects.toThrow(coded(RangeError, 'FLOAT'));
  expect([await outside, (await watched).flags.over]).toEqual([Infinity, true]);
});

test('work that outlives its scope is outside it', async () => {
  const { pending } = errstate({ over: 'raise' }, () => ({
    pending: setImmediate().then(overflow),
  }));
  expect(await errstate({ under: 'raise' }, () => pending)).toBe(Infinity);
});

test('out stays as it was when a flag raises', () => {
  const [big, out] = [array([[1e308], [1e308]]), array([7])];
  const records = array([[7]], { dtype: { x: 'f2' } });
  for (const action of [
    () => big.sum({ axis: 0, out }),
    () => big.index(0).add(1e308, { out }),
    () => records.field('x').assign(big.index(0)),
    () => records.assign([{ x: 1e6 }]),
    () => pack({ x: [1e-20] }, records.dtype, { out: records }),
  ]) {
    expect(() => errstate({ all: 'raise' }, action)).toThrow(coded(RangeError, 'FLOAT'));
  }
  expect([out.tolist(), records.tolist()]).toEqual([[7], [{ x: 7 }]]);
});

test('bad settings are refused before fn runs', () => {
  expect(() => errstate({ overflow: 'raise' }, overflow)).toThrow(
    coded(TypeError, 'OPTION', "'over'"),
  );
  expect(() => errstate({ over: 'throw' }, overflow)).toThrow(
    coded(RangeError, 'ARGUMENT', "'raise'"),
  );
  expect(() => errstate({ over: 'raise' })).toThrow(coded(TypeError, 'ARGUMENT', 'function'));
});
