import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { arange, array, ma, NDArray } = nd;

const taggable = (Base) =>
  class Tagged extends Base {
    tag = 'none';
    #generation = 0;

    get generation() {
      return this.#generation;
    }

    arrayFinalize(parent) {
      super.arrayFinalize(parent);
      if (parent instanceof Tagged)
        [this.tag, this.#generation] = [parent.tag, parent.#generation + 1];
    }
  };

const grid = () => arange(6).reshape([2, 3]).copy();

describe.each([NDArray, ma.MaskedArray])('a subclass of %o', (Base) => {
  const Tagged = taggable(Base);
  const tagged = () => Object.assign(grid().view(Tagged), { tag: 'volts' });

  test('starts with its fields when an array is viewed as it', () => {
    const a = grid();
    const view = a.view(Tagged);
    expect([view.tag, view.generation, view.shape]).toEqual(['none', 0, [2, 3]]);
    expect(view.base).toBe(a);
    view.set([0, 0], 9);
    expect(a.get(0, 0)).toBe(9);
  });

  test.each([
    (a) => a.index(1),
    (a) => a.T,
    (a) => a.copy(),
    (a) => a.astype('f4'),
    (a) => a.view('i8'),
    (a) => a.add(1),
    (a) => nd.add(grid(), a),
    (a) => a.sum({ axis: 0 }),
    (a) => nd.flip(a),
    (a) => nd.tile(a, 2),
    (a) => nd.split(a, 2)[1],
    (a) => nd.vstack([grid(), a]),
    (a) => nd.zerosLike(a),
    (a) => nd.array(a, { subok: true }),
    (a) => nd.broadcastTo(a, [1, 2, 3], { subok: true }),
    (a) => nd.random.permutation(a),
  ])('carries its attributes through %s', (make) => {
    const made = make(tagged());
    expect(made).toBeInstanceOf(Tagged);
    expect([made.tag, made.generation]).toEqual(['volts', 1]);
  });

  test.each([
    (a) => nd.copy(a),
    (a) => nd.ascontiguousarray(a),
    (a) => nd.broadcastTo(a, [2, 3]),
    (a) => nd.onesLike(a, { subok: false }),
    (a) => a.astype('f4', { subok: false }),
    (a) => a.add(1, { subok: false }),
    (a) => a.view(Base),
  ])('is left behind by %s', (make) => {
    expect(make(tagged()).constructor).toBe(Base);
  });

  test('passes through asanyarray, but not asarray', () => {
    const a = tagged();
    expect(nd.asanyarray(a)).toBe(a);
    expect(nd.asarray(a).constructor).toBe(NDArray);
  });
});

test('a subclass of MaskedArray keeps the mask, its hardness and the fill value', () => {
  const m = ma.array([1, null], { fillValue: 7, hardMask: true });
  const view = m.view(taggable(ma.MaskedArray)).index('::-1');
  expect([view.tolist(), view.fillValue, view.hardmask]).toEqual([[null, 1], 7, true]);
  expect(() => m.view(taggable(NDArray))).toThrow(coded(RangeError, 'MASKED'));
  expect(grid().view(taggable(NDArray)).add(ma.array(1)).constructor).toBe(ma.MaskedArray);
});

describe('a constructor', () => {
  test('with required parameters does not run again, but those above it do', () => {
    class Reading extends taggable(NDArray) {
      constructor(values, tag) {
        super(values.length);
        this.assign(values).tag = tag;
      }
    }
    class Precise extends Reading {}
    const view = new Precise([1, 2], 'K').index('::-1');
    expect(view).toBeInstanceOf(Precise);
    expect([view.tolist(), view.tag, view.generation]).toEqual([[2, 1], 'K', 1]);
  });

  test('with defaults runs again with them, and cannot touch the elements', () => {
    class Ones extends NDArray {
      #unit;

      constructor(shape = [2], unit = 'm') {
        super(shape);
        this.index('...').assign(1);
        this.#unit = `${unit}${this.shape.length}`;
      }

      get unit() {
        return this.#unit;
      }
    }
    const a = grid();
    const view = a.view(Ones);
    expect([view.unit, view.shape, view.tolist()]).toEqual(['m1', [2, 3], grid().tolist()]);
    expect(a.tolist()).toEqual(grid().tolist());
    expect(new Ones([1, 2], 's').tolist()).toEqual([[1, 1]]);
  });

  test('that throws does not disturb other classes', () => {
    class Broken extends NDArray {
      value = JSON.parse('{');
    }
    expect(() => grid().view(Broken)).toThrow(SyntaxError);
    expect(grid().view(taggable(NDArray)).tag).toBe('none');
  });
});

describe('ownership', () => {
  test('base is the owner of the memory, however long the chain of views', () => {
    const a = grid();
    expect(nd.flip(a.T).view(ma.MaskedArray).index(0).base).toBe(a);
    expect([a.flags.owndata, a.T.flags.owndata, a.T.copy().base]).toEqual([true, false, null]);
  });

  test('views of a read-only array stay so until it is writeable again', () => {
    const a = grid();
    a.flags.writeable = false;
    const view = a.view(taggable(NDArray));
    expect(() => view.assign(0)).toThrow(coded(RangeError, 'READ_ONLY'));
    expect(() => view.setflags({ write: true })).toThrow(coded(RangeError, 'READ_ONLY'));
    expect(view.copy().flags.writeable).toBe(true);
    a.flags.writeable = true;
    view.flags.writeable = true;
    expect(view.assign(0).sum()).toBe(0);
  });

  test('no view of a broadcast can be written to, nor can its mask', () => {
    const wide = nd.broadcastTo(ma.array([1, null]), [3, 2]);
    const [same, grown] = nd.broadcastArrays(grid(), array([1, 2, 3]));
    for (const view of [wide, wide.T, wide.data, wide.mask, grown, nd.asarray(grown.index(0))]) {
      expect(() => view.setflags({ write: true })).toThrow(coded(RangeError, 'READ_ONLY'));
      expect(() => view.assign(0)).toThrow(coded(RangeError, 'READ_ONLY'));
    }
    expect(same.flags.writeable).toBe(true);
  });
});
