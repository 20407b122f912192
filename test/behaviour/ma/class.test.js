import { arange, array, broadcastTo, ma, NDArray, zeros } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const flags = (...values) => array(values, { dtype: '?' });

describe('the constructor', () => {
  test('a lone gap is one masked element, also among objects', () => {
    for (const gap of [null, undefined, ma.masked]) {
      for (const dtype of [null, 'i2', 'O']) {
        const a = ma.array(gap, { dtype });
        expect([a.shape, a.get()]).toEqual([[], ma.masked]);
      }
    }
  });

  test('a bool array is shared as the mask, unless copy is true', () => {
    const mask = flags(0, 0, 0, 0);
    const data = arange(4).reshape([2, 2]);
    const [shared, copied] = [false, true].map((copy) => ma.array(data, { mask, copy }));
    shared.set([1, 0], ma.masked);
    expect(mask.tolist()).toEqual([false, false, true, false]);
    expect([shared.sharedmask, copied.sharedmask, copied.count()]).toEqual([true, false, 4]);
  });

  test.each([
    ['is read-only', () => broadcastTo(flags(0), [2, 2])],
    ['repeats flags', () => new NDArray([2, 2], { dtype: '?', strides: [1, 1] })],
    ['has another layout', () => zeros([2, 2], { dtype: '?', order: 'F' })],
  ])('a mask that %s is copied', (_, make) => {
    const mask = make();
    const a = ma.array(zeros([2, 2]), { mask });
    a.ravel().set([1], ma.masked);
    expect([a.count(), mask.any()]).toEqual([3, false]);
  });

  test('bools that mask themselves keep their values', () => {
    const bools = flags(0, 1);
    ma.array(bools, { mask: bools }).set([0], ma.masked);
    expect(bools.tolist()).toEqual([false, true]);
  });

  test('adding to a mask changes neither the input nor the added flags', () => {
    const [a, mask] = [ma.array([null, 2, 3]), flags(0, 1, 0)];
    expect(ma.array(a, { mask }).tolist()).toEqual([null, null, 3]);
    expect([a.count(), mask.tolist()]).toEqual([2, [false, true, false]]);
  });

  test('keepMask false uncovers data, but never a gap in a list', () => {
    const options = { mask: [0, 1], keepMask: false };
    expect(ma.array(ma.array([1, 2], { mask: [1, 0] }), options).tolist()).toEqual([1, null]);
    expect(ma.array([null, 2], options).tolist()).toEqual([null, null]);
  });

  test('ndmin, order and shrink apply to the mask too', () => {
    const a = ma.array(ma.array([1, null]), { ndmin: 2 });
    expect(a.mask.tolist()).toEqual([[false, true]]);
    const fortran = ma.array(zeros([2, 3]), { order: 'F', shrink: false });
    expect([fortran.iscontiguous(), fortran.mask.flags.fContiguous]).toEqual([false, true]);
  });

  test('each place of a broadcast view has a flag of its own', () => {
    const a = ma.maskedWhere([true, false], broadcastTo(array([5]), [2]), { copy: false });
    expect(a.tolist()).toEqual([null, 5]);
    const repeated = broadcastTo(ma.array([5]), [2]);
    expect(() => (repeated.mask = [true, false])).toThrow(coded(RangeError, 'READ_ONLY'));
  });
});

describe('the mask', () => {
  test('is set from a flag, flags that broadcast, or nothing', () => {
    const a = ma.array(zeros([2, 2]));
    const counts = [true, [0, 1], null, ma.masked, ma.nomask].map((mask) => {
      a.mask = mask;
      return a.count();
    });
    expect(counts).toEqual([0, 2, 4, 0, 4]);
    expect(() => (a.mask = [0, 1, 0])).toThrow(coded(RangeError, 'SHAPE'));
  });

  test.each([
    ['alone', () => {}],
    ['that was looked at', (a) => a.mask],
  ])('shrinks %s, and its views still share it', (_, prepare) => {
    const a = ma.array([1, 2, 3], { mask: [0, 0, 0] });
    const tail = a.index('1:');
    prepare(a);
    expect(a.shrinkMask().mask).toBe(ma.nomask);
    tail.set([0], ma.masked);
    expect(a.mask.tolist()).toEqual([false, true, false]);
    expect(a.shrinkMask().tolist()).toEqual([1, null, 3]);
  });

  test('shrinks in a view without unmasking the parent', () => {
    const a = ma.array([null, 2, 3]);
    const tail = a.index('1:').shrinkMask();
    expect([tail.mask, a.count()]).toEqual([ma.nomask, 2]);
    a.set([2], ma.masked);
    expect(tail.tolist()).toEqual([2, null]);
  });

  test("stays the caller's memory after shrinking", () => {
    const bytes = new Uint8Array(2);
    const a = ma.array([1, 2], { mask: new NDArray(2, { dtype: '?', buffer: bytes }) });
    a.shrinkMask();
    bytes[0] = 2;
    expect([a.tolist(), a.sum()]).toEqual([[null, 2], 2]);
  });

  test('once unshared, is apart from the parent, though the data is not', () => {
    for (const a of [ma.array([1, 2, 3]), ma.array([1, 2, 3], { shrink: false })]) {
      const view = a.index(':2');
      expect([a.sharedmask, view.sharedmask, view.copy().sharedmask]).toEqual([false, true, false]);
      view.unshareMask().assign([null, 7]);
      expect([view.sharedmask, a.tolist()]).toEqual([false, [1, 7, 3]]);
    }
  });

  test('of a result is never that of an input', () => {
    const calls = [ma.maskRows, ma.maskedAllLike, ma.maskedInvalid, ma.fixInvalid, ma.anom];
    for (const call of calls) {
      for (const shrink of [true, false]) {
        const a = ma.array([[1, 2]], { shrink });
        call(a).mask = true;
        expect(a.count()).toBe(2);
      }
    }
  });
});

describe('subclasses', () => {
  class Measured extends NDArray {
    unit = '';
    arrayFinalize(parent) {
      if (parent instanceof Measured) this.unit = parent.unit;
    }
  }
  class Flagged extends ma.MaskedArray {}

  test('of NDArray come back in plain results', () => {
    const volts = Object.assign(arange(3).view(Measured), { unit: 'V' });
    for (const a of [ma.array(volts), volts.view(ma.MaskedArray), ma.maskedLess(volts, 1)]) {
      const doubled = a.index('1:').multiply(2);
      expect(doubled.baseclass).toBe(Measured);
      const plain = [doubled.data, doubled.filled(), doubled.compressed()];
      expect(plain.map(({ unit }) => unit)).toEqual(['V', 'V', 'V']);
      expect(ma.getdata(a, { subok: false }).constructor).toBe(NDArray);
    }
    expect(ma.array(volts, { subok: false }).baseclass).toBe(NDArray);
  });

  test('of MaskedArray stay, unless subok is false', () => {
    const a = new Flagged([1, null], { fillValue: 5 });
    const kept = ma.array(a, { hardMask: true, dtype: 'f4' });
    expect([kept.constructor, kept.fillValue, kept.hardmask]).toEqual([Flagged, 5, true]);
    expect(ma.asanyarray(a)).toBe(a);
    expect(ma.asarray(a).constructor).toBe(ma.MaskedArray);
  });
});

test('an assignment reads flags that lie in its target as they were', () => {
  const sample = () => ma.array([true, true, false], { mask: [1, 0, 0] });
  const [a, b] = [sample(), sample()];
  a.set([a.data], false);
  ma.putmask(b, b.data, false);
  for (const each of [a, b]) expect(each.tolist()).toEqual([false, false, false]);
  const mask = flags(true, false, false);
  const target = ma.array(mask);
  target.assign(ma.array([false, true, false], { mask }));
  expect(target.tolist()).toEqual([null, true, false]);
});

test('tobytes fills in any order, and shares no memory', () => {
  const a = ma.array([1, null, 3, 4], { dtype: 'u1', fillValue: 9 }).reshape([2, 2]);
  const inOrders = (x) => ['C', 'F', 'A', 'K'].map((order) => x.tobytes({ order }).join(''));
  expect(inOrders(a)).toEqual(['1934', '1394', '1934', '1934']);
  expect(inOrders(a.T)).toEqual(['1394', '1934', '1934', '1394']);
  a.tobytes().fill(0);
  expect(a.get(0, 0)).toBe(1);
});
