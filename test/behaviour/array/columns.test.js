// Both backends take other paths where neighbours along a line lie far apart in memory.
import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

const { ma } = nd;

describe('a transposed view is read in order', () => {
  const SHAPES = [
    [300, 70],
    [3, 5000],
    [5000, 19],
    [4, 130, 37],
  ];
  const cases = SHAPES.flatMap((shape) => ['<f8', '>i4', 'c16', 'U5'].map((type) => [shape, type]));

  test.each(cases)('from %j of %s', (shape, dtype) => {
    const [rows, columns] = shape.slice(-2);
    const size = shape.reduce((a, b) => a * b);
    const sources = Array.from({ length: size }, (_, i) => {
      const place = i % (rows * columns);
      return i - place + (place % rows) * columns + (columns - 1 - Math.floor(place / rows));
    });
    const typed = (list) => nd.array(list, { dtype: 'i4' }).astype(dtype);
    const data = typed(sources.map((_, i) => i)).reshape(shape);
    const mask = nd.array(sources.map((_, i) => i % 7 === 0)).reshape(shape);
    const view = ma.array(data, { mask }).index('...', '::-1').swapaxes(-1, -2);
    expect(nd.arrayEqual(view.data.flatten(), typed(sources))).toBe(true);
    expect(nd.arrayEqual(view.compressed(), typed(sources.filter((i) => i % 7 !== 0)))).toBe(true);
  });
});

describe('columns reduce as the same lines do when they are rows', () => {
  function matrix(shape, dtype) {
    nd.random.seed(shape[0]);
    const draw = () => nd.random.random({ size: shape });
    const data = draw().subtract(0.5).multiply(2000);
    const hide = draw().less(0.3);
    // Some columns hold ties, zeros of both signs, infinities, NaN, or nothing valid.
    const column = (i) => data.index('...', i);
    column(1).assign(column(1).divide(400).round());
    column(2).assign(column(2).multiply(0));
    column(3).assign(Infinity);
    column(4).assign(-Infinity);
    column(5).index('...', '3::4').assign(NaN);
    hide.index('...', 6).assign(true);
    return ma.array(
      nd.errstate({ all: 'ignore' }, () => data.astype(dtype)),
      { mask: hide },
    );
  }

  test.each([
    [[2100, 130], 'f8'],
    [[70, 1030], 'f4'],
    [[9, 200], 'f8'],
    [[3, 100, 129], 'i2'],
  ])('in %j of %s', (shape, dtype) => {
    const columns = matrix(shape, dtype);
    const rows = columns.swapaxes(-1, -2).copy({ order: 'C' });
    for (const name of ['sum', 'mean', 'min', 'max', 'argmin', 'argmax', 'var', 'median']) {
      const along = (a, axis) =>
        nd.errstate({ all: 'ignore' }, () => ma[name](a, { axis }).tolist());
      expect(along(columns, -2), name).toEqual(along(rows, -1));
    }
  });
});
