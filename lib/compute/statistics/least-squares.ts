/**
 * Real linear least squares. Householder reflections reduce the equations to a triangle, a block
 * at a time, and Jacobi rotations then give the singular values of that triangle.
 */
import { NUMERIC } from '../../dtype/dtype.js';
import { pickAlong, sliceAxis } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { zeroedView } from '../../operand/allocate.js';
import { transfer } from '../../operand/transfer.js';
import { upTo } from '../../support/shape.js';

/** Rotations converge quadratically, in fewer than ten sweeps as a rule. */
const MOST_SWEEPS = 60;

/**
 * A new float64 matrix in C order, and its rows. A job does not see what is written to those, so it
 * must be safe to write again, unless it is in a step of `stepwise`.
 */
export function newMatrix(count: number, length: number): [View, (index: number) => Float64Array] {
  const view = zeroedView(NUMERIC.float64, [count, length]);
  const row = (index: number): Float64Array => {
    // Asking for the bytes has a job finish the kernels that use them.
    const { buffer, byteOffset } = view.memory.bytes;
    return new Float64Array(buffer, byteOffset + index * length * 8, length);
  };
  return [view, row];
}

function dot(a: Float64Array, b: Float64Array, start: number, end: number): number {
  // Four sums do not wait for one another.
  let [s0, s1, s2, s3] = [0, 0, 0, 0];
  let i = start;
  for (; i + 3 < end; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < end; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

function addMultiple(
  target: Float64Array,
  factor: number,
  source: Float64Array,
  [start, end]: readonly [number, number],
): void {
  for (let i = start; i < end; i++) target[i] += factor * source[i];
}

/** The Euclidean length of a range, even if its squares overflow or vanish. */
function norm(values: Float64Array, start: number, end: number): number {
  const squares = dot(values, values, start, end);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const range = values.subarray(start, end);
  const peak = range.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (peak === 0) return 0;
  return peak * Math.sqrt(range.reduce((sum, value) => sum + (value / peak) ** 2, 0));
}

/** Makes the first `length` elements of two rows orthogonal. False if they already were. */
function rotate(a: Float64Array, b: Float64Array, length: number): boolean {
  const [aa, bb, ab] = [dot(a, a, 0, length), dot(b, b, 0, length), dot(a, b, 0, length)];
  if (Math.abs(ab) <= Number.EPSILON * Math.sqrt(aa * bb)) return false;
  const cotangent = (bb - aa) / (2 * ab);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent ** 2));
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  const sine = cosine * tangent;
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cosine * first - sine * b[i];
    b[i] = sine * first + cosine * b[i];
  }
  return tangent !== 0;
}

/** Equations `A x = B`, held as the columns of `A` and then those of `B`. */
export class Equations {
  /** One row for each column. The triangle so far takes the first places, and a block the rest. */
  readonly #work: View;
  readonly #column: (index: number) => Float64Array;
  readonly #unknowns: number;
  /** For each column of `B`, the sum of the squares that no `x` can account for. */
  readonly residuals: View;
  readonly #residuals: Float64Array;

  /** `capacity` must hold the triangle and the largest block, and no more than all equations. */
  constructor(unknowns: number, sides: number, capacity: number) {
    [this.#work, this.#column] = newMatrix(unknowns + sides, capacity);
    const [residuals, row] = newMatrix(1, sides);
    [this.residuals, this.#residuals] = [pickAlong(residuals, 0, 0), row(0)];
    this.#unknowns = unknowns;
  }

  /** Adds `count` equations to the `earlier` ones. `write` puts them in the rows of a matrix. */
  add(earlier: number, count: number, write: (block: View) => void): void {
    const start = Math.min(earlier, this.#unknowns);
    write(sliceAxis(this.#work, 1, start, count).withAxes([1, 0]));
    const end = start + count;
    const height = Math.min(end, this.#unknowns);
    for (let pivot = 0; pivot < height; pivot++) this.#reflect(pivot, end);
    for (let side = 0; side < this.#residuals.length; side++) {
      const rest = this.#column(this.#unknowns + side);
      this.#residuals[side] += dot(rest, rest, height, end);
    }
  }

  /** Clears a column below its diagonal, and reflects the later ones alike. */
  #reflect(pivot: number, end: number): void {
    const normal = this.#column(pivot);
    const length = norm(normal, pivot, end);
    if (length === 0) return;
    const diagonal = normal[pivot] < 0 ? length : -length;
    const lead = normal[pivot] - diagonal;
    for (let i = pivot + 1; i < end; i++) normal[i] /= lead;
    normal[pivot] = 1;
    for (let later = pivot + 1; later < this.#work.shape[0]; later++) {
      const column = this.#column(later);
      addMultiple(column, (lead / diagonal) * dot(normal, column, pivot, end), normal, [
        pivot,
        end,
      ]);
    }
    normal.fill(0, pivot, end)[pivot] = diagonal;
  }

  /** The decomposition of `A` with its columns scaled to length 1. Null if it is not finite. */
  decompose(): Decomposition | null {
    const [height, unknowns] = [Math.min(this.#unknowns, this.#work.shape[1]), this.#unknowns];
    const scales = upTo(unknowns).map((at) => norm(this.#column(at), 0, height));
    if (!scales.every(Number.isFinite)) return null;
    const [triangle, row] = newMatrix(height, this.#work.shape[0]);
    transfer(triangle, sliceAxis(this.#work, 1, 0, height).withAxes([1, 0]));
    return new Decomposition(
      upTo(height).map((at) => row(at).slice()),
      scales.map((scale) => scale || 1),
    );
  }
}

/** `A = U S V'`, as the rows of `S V'`, each followed by its row of `U' B`. */
class Decomposition {
  /** From the greatest down. */
  readonly singularValues: readonly number[];
  readonly #rows: readonly Float64Array[];
  readonly #scales: readonly number[];

  constructor(rows: readonly Float64Array[], scales: readonly number[]) {
    const unknowns = scales.length;
    for (const row of rows) scales.forEach((scale, at) => (row[at] /= scale));
    for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
      moved = false;
      for (let i = 0; i < rows.length; i++)
        for (let j = 0; j < i; j++) moved = rotate(rows[j], rows[i], unknowns) || moved;
    }
    const sizeOf = (row: Float64Array): number => norm(row, 0, unknowns);
    this.#rows = rows.toSorted((a, b) => sizeOf(b) - sizeOf(a));
    this.singularValues = this.#rows.map(sizeOf);
    this.#scales = scales;
  }

  /** The shortest `x` that is best for the first `rank` singular values: a column for each side. */
  solution(rank: number): View {
    const sides = this.#rows.map((row) => row.subarray(this.#scales.length));
    return this.#timesInverse(sides, rank);
  }

  /** The inverse of `A' A`. */
  inverseGram(): View {
    const inverses = this.#rows.map((row, i) =>
      Float64Array.from(this.#scales, (scale, at) => row[at] / this.singularValues[i] ** 2 / scale),
    );
    return this.#timesInverse(inverses, inverses.length);
  }

  /** `V / S`, unscaled, times the matrix with these rows. */
  #timesInverse(rows: readonly Float64Array[], rank: number): View {
    const [{ length }] = rows;
    const [result, resultRow] = newMatrix(this.#scales.length, length);
    this.#scales.forEach((scale, at) => {
      const total = resultRow(at).fill(0);
      for (let i = 0; i < rank; i++) {
        const factor = this.#rows[i][at] / this.singularValues[i] ** 2 / scale;
        addMultiple(total, factor, rows[i], [0, length]);
      }
    });
    return result;
  }
}
