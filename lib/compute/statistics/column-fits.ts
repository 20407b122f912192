/**
 * A least-squares polynomial for each column, on its own valid points. Forsythe's method builds the
 * polynomials that are orthogonal on those points, p[k+1] = (x - centre[k]) p[k] - ratio[k] p[k-1],
 * and takes the share of each out of y in turn. All columns of a slab go through each kernel at once.
 */
import { stepwise } from '../../backend/current.js';
import type { MapKernel } from '../../backend/fallback/maps/table.js';
import { NUMERIC } from '../../dtype/dtype.js';
import { broadcastView, partsOf, pickAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { anyTrue, computeIn, folded, foldInto, test } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { copyOf, transfer } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import { sizeOf, unravel } from '../../support/shape.js';
import { constant, update } from './rows.js';

const { bool, complex128, float64 } = NUMERIC;

/** A slab has at least enough elements to repay its calls, and at most enough for eight threads. */
const [LEAST_SLAB, MOST_SLAB] = [2 ** 15, 2 ** 20];
/** A slab takes about 34 bytes an element, so this share of y takes about 2 for each of its own. */
const SHARE = 1 / 16;
/** A slab of fewer columns is laid out column by column, so that kernels have long runs. */
const WIDE = 32;

const put = (out: View, kernel: MapKernel, ...inputs: View[]): View =>
  computeIn(out, kernel, float64, ...inputs);

/** A column of numbers, and the power of two that brings it to where its squares stay in range. */
interface Scaled {
  readonly values: View;
  readonly scale: View;
}

interface Points {
  readonly x: Scaled;
  readonly w: Scaled | null;
  readonly y: Operand;
  /** A column of flags for the points that no fit uses. */
  readonly unused: View | null;
}

/** Brings half the range of `x`, or the largest size of a weight, to about 1. */
function scaled(values: View, mask: View | null, of: 'range' | 'size'): Scaled {
  const [least, most] = (['min', 'max'] as const).map(
    (kernel) =>
      firstElement(folded({ data: values, mask }, { kernel, dtype: float64, axes: [0] })) as number,
  );
  if (!Number.isFinite(least) || !Number.isFinite(most))
    throw rangeError('VALUE', 'x and w must be finite where valid');
  const size = of === 'range' ? most / 2 - least / 2 : Math.max(-least, most);
  const exponent = size === 0 ? 0 : Math.max(Math.floor(Math.log2(size)), -1000);
  return { values: withNewAxes(values, 1, [1]), scale: constant(2 ** -exponent) };
}

function pointsOf(x: Operand, y: Operand, w: Operand | null): Points {
  const fold = { kernel: 'min', dtype: bool, axes: [1] } as const;
  const unused = unionOf(
    x.liveMask,
    y.liveMask && folded({ data: y.liveMask, mask: null }, fold),
    w && unionOf(w.liveMask, test('logicalNot', bool, w.data)),
  );
  // The mask of y itself needs no second look.
  const hidesMore = unused && (x.liveMask || w) && anyTrue(unused);
  return {
    x: scaled(x.data, unused, 'range'),
    w: w && scaled(w.data, unused, 'size'),
    y,
    unused: hidesMore ? withNewAxes(unused, 1, [1]) : null,
  };
}

/** Each has a row for each degree, and a column for each fit. */
const TABLES = ['norm', 'centre', 'ratio', 'share', 'least', 'first', 'second', 'spare'] as const;
/** Each has the shape of a slab. */
const NUMBERS = ['rest', 'even', 'odd', 'product'] as const;
const FLAGS = ['gaps', 'isLater'] as const;

type Views<Names extends readonly string[]> = Readonly<Record<Names[number], View>>;

function viewsFor<Names extends readonly string[]>(
  names: Names,
  make: (name: Names[number]) => View,
): Views<Names> {
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Views<Names>;
}

/** The first index and the number of indices. */
type Stretch = readonly [start: number, count: number];

const row = (table: View, index: number): View => pickAlong(table, 0, index);

/** All memory is made at once and holds all state, so that a job can pause between any two steps. */
class Fitter {
  readonly height: number;
  readonly width: number;
  readonly #points: Points;
  readonly #terms: number;
  readonly #tables: Views<typeof TABLES>;
  readonly #numbers: Views<typeof NUMBERS>;
  readonly #flags: Views<typeof FLAGS>;
  readonly #scaled: Views<['x', 'w']>;
  readonly #one = constant(1);
  readonly #infinity = constant(Infinity);

  constructor(points: Points, terms: number) {
    const [rows, columns] = points.y.shape;
    const size = Math.min(Math.max(SHARE * rows * columns, LEAST_SLAB), MOST_SLAB);
    const width = Math.min(Math.max(Math.floor(size / rows), WIDE), columns);
    const height = Math.min(Math.ceil(size / width), rows);
    const [down, across] = points.y.data.strides.map(Math.abs);
    const axes = width <= WIDE || (down < across && rows > WIDE) ? [1, 0] : [0, 1];
    [this.#points, this.#terms, this.height, this.width] = [points, terms, height, width];
    this.#tables = viewsFor(TABLES, () => unwrittenView(float64, [terms, width]));
    this.#numbers = viewsFor(NUMBERS, () => unwrittenView(float64, [height, width], axes));
    this.#flags = viewsFor(FLAGS, () => unwrittenView(bool, [height, width], axes));
    this.#scaled = viewsFor(['x', 'w'] as const, () => unwrittenView(float64, [height, 1]));
  }

  #tablesOf(width: number): Views<typeof TABLES> {
    return viewsFor(TABLES, (name) => sliceAxis(this.#tables[name], 1, 0, width));
  }

  start(): void {
    const { norm, centre, share, least } = this.#tables;
    for (const sums of [norm, centre, share]) transfer(sums, flagView(false));
    transfer(least, this.#infinity);
  }

  /** Adds some rows of `values`, a real part of y, to the sums of a degree. */
  add(values: View, degree: number, rows: Stretch, columns: Stretch): void {
    const { norm, centre, ratio, share, least } = this.#tablesOf(columns[1]);
    const slabOf = (view: View): View => sliceAxis(sliceAxis(view, 0, ...rows), 1, ...columns);
    const room = (view: View): View => sliceAxis(sliceAxis(view, 0, 0, rows[1]), 1, 0, columns[1]);
    const { rest, even, odd, product } = viewsFor(NUMBERS, (name) => room(this.#numbers[name]));
    const { gaps, isLater } = viewsFor(FLAGS, (name) => room(this.#flags[name]));
    const { y, unused } = this.#points;
    const [x, weights] = (['x', 'w'] as const).map((name) => {
      const [given, out] = [this.#points[name], sliceAxis(this.#scaled[name], 0, 0, rows[1])];
      return given
        ? put(out, 'multiply', sliceAxis(given.values, 0, ...rows), given.scale)
        : this.#one;
    });
    const times = (factor: View, p: View): View =>
      p === this.#one ? factor : put(product, 'multiply', factor, p);
    // The weighted values of the polynomials. Only the last two are kept.
    const p = (k: number): View => (k === 0 ? weights : k % 2 ? odd : even);

    // A slab of whole columns is still as the degree before has left it.
    const isKept = degree > 0 && rows[1] === y.shape[0];
    if (!isKept) {
      if (weights === this.#one) transfer(rest, slabOf(values));
      else put(rest, 'multiply', slabOf(values), weights);
      const own = y.liveMask ? slabOf(y.liveMask) : flagView(false);
      if (unused) computeIn(gaps, 'logicalOr', bool, own, sliceAxis(unused, 0, ...rows));
      else transfer(gaps, own);
    }
    for (let k = isKept ? degree - 1 : 0; k < degree; k++) {
      update(rest, 'subtract', times(row(share, k), p(k)));
      const next = p(k + 1);
      if (k === 0) {
        put(next, 'subtract', x, row(centre, k));
        if (weights !== this.#one) update(next, 'multiply', weights);
      } else {
        update(put(product, 'subtract', x, row(centre, k)), 'multiply', p(k));
        put(next, 'subtract', product, put(next, 'multiply', row(ratio, k), p(k - 1)));
      }
    }

    const fold = (
      kernel: 'sum' | 'min',
      table: View,
      data: View,
      where: View | null = null,
    ): void => {
      const [seeds, input] = [
        row(table, degree),
        { data: broadcastView(data, gaps.shape), mask: gaps },
      ];
      foldInto({ data: seeds, mask: null }, input, {
        kernel,
        dtype: float64,
        axes: [0],
        seeds,
        where,
      });
    };
    fold('sum', share, times(rest, p(degree)));
    const squares = times(p(degree), p(degree));
    fold('sum', norm, squares);
    if (degree < this.#terms - 1) fold('sum', centre, times(x, squares));
    // Each degree needs one more distinct x, which no test of a rounded norm could tell for sure.
    fold('min', least, x, degree > 0 ? put(isLater, 'less', row(least, degree - 1), x) : null);
  }

  /** Turns the sums of a degree into what its polynomial and the next need. */
  finish(degree: number, width: number): void {
    const { norm, centre, ratio, share } = this.#tablesOf(width);
    for (const sums of [centre, share]) update(row(sums, degree), 'divide', row(norm, degree));
    if (degree > 0) put(row(ratio, degree), 'divide', row(norm, degree), row(norm, degree - 1));
  }

  /** Clenshaw's recurrence, run on coefficients, gives those of the powers of x. */
  write(out: View, mask: View): void {
    const { centre, ratio, share, least, first, second, spare } = this.#tablesOf(out.shape[1]);
    const last = this.#terms - 1;
    let [newer, older] = [first, second];
    for (const table of [newer, older]) transfer(table, flagView(false));
    transfer(row(newer, last), row(share, last));
    const higher = (table: View): View => sliceAxis(table, 0, 0, last);
    for (let k = last - 1; k >= 0; k--, [newer, older] = [older, newer]) {
      update(older, 'multiply', row(ratio, k + 1));
      update(older, 'add', put(spare, 'multiply', newer, row(centre, k)));
      put(higher(spare), 'multiply', sliceAxis(newer, 0, 1, last), this.#points.x.scale);
      transfer(row(spare, last), row(share, k));
      put(older, 'subtract', spare, older);
    }
    transfer(out, newer);
    transfer(out, flagView(false), put(mask, 'equal', row(least, last), this.#infinity));
  }
}

/** The coefficients for each column of `y`, masked if it has fewer than `terms` distinct points. */
export function fitColumns(x: Operand, y: Operand, w: Operand | null, terms: number): Operand {
  for (const { dtype } of w ? [x, w] : [x]) {
    if (dtype.kind === 'c')
      throw typeError('DTYPE', `with independent, x and w must be real, got dtype ${dtype.name}`);
  }
  const [rows, columns] = y.shape;
  const [dtype, shape] = [y.dtype.kind === 'c' ? complex128 : float64, [terms, columns]];
  if (rows < terms || columns === 0)
    return new Operand(zeroedView(dtype, shape), copyOf(flagView(true, shape)));
  const [out, mask] = [unwrittenView(dtype, shape), unwrittenView(bool, shape)];
  const fitter = new Fitter(pointsOf(x, y, w), terms);
  const { height, width } = fitter;
  const grid = [Math.ceil(columns / width), terms, Math.ceil(rows / height)];
  const stretch = (index: number, length: number, total: number): Stretch => [
    index * length,
    Math.min(length, total - index * length),
  ];
  partsOf(y.data).forEach((values, part) => {
    stepwise(sizeOf(grid), (step) => {
      const [band, degree, block] = unravel(step, grid);
      const some = stretch(band, width, columns);
      if (degree === 0 && block === 0) fitter.start();
      fitter.add(values, degree, stretch(block, height, rows), some);
      if (block < grid[2] - 1) return;
      fitter.finish(degree, some[1]);
      if (degree === terms - 1)
        fitter.write(sliceAxis(partsOf(out)[part], 1, ...some), sliceAxis(mask, 1, ...some));
    });
  });
  return new Operand(out, mask);
}
