/** Evenly spaced values, made by kernels. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { reshapedView, sliceAxis, withNewAxes } from '../../memory/layout.js';
import { Memory } from '../../memory/memory.js';
import { View } from '../../memory/view.js';
import { scalarView, unwrittenView } from '../../operand/allocate.js';
import { compute } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { copyOf } from '../../operand/transfer.js';
import { upTo } from '../../support/shape.js';
import { applyUfunc } from '../elementwise/dispatch.js';

const ROW = 2048;
const FIRST_ROW = new View(
  Memory.over(Int32Array.from(upTo(ROW)).buffer),
  NUMERIC.int32,
  [ROW],
  [Int32Array.BYTES_PER_ELEMENT],
  0,
);

/** Computes in the dtype of `out`, which may be an input too. */
export function computeInto(
  out: View,
  name: 'add' | 'multiply' | 'divide',
  a: View,
  b: View,
): void {
  applyUfunc(name, [new Operand(a), new Operand(b)], {
    out: { operand: new Operand(out), hardMask: false },
    dtype: out.dtype,
    casting: 'unsafe',
  });
}

/**
 * `first + i * step` for each `i` below `count`, in the dtype of `step`. It takes one pass, as a
 * first row plus an offset for each row, so it is for integers and for floats that will not round.
 */
export function exactProgression(count: number, first: View, step: View): View {
  const { dtype } = step;
  const out = unwrittenView(dtype, [count]);
  const times = (factor: View): View => compute('multiply', dtype, dtype, factor, step);
  const head = times(sliceAxis(FIRST_ROW, 0, 0, Math.min(count, ROW)));
  if (count <= ROW) {
    computeInto(out, 'add', head, first);
    return out;
  }
  const [rows, rest] = [Math.floor(count / ROW), count % ROW];
  const starts = exactProgression(rows + 1, first, times(scalarView(NUMERIC.int32, ROW)));
  const body = reshapedView(sliceAxis(out, 0, 0, rows * ROW), [rows, ROW]) as View;
  computeInto(body, 'add', head, withNewAxes(sliceAxis(starts, 0, 0, rows), 1, [1]));
  const tail = sliceAxis(out, 0, rows * ROW, rest);
  computeInto(tail, 'add', sliceAxis(head, 0, 0, rest), sliceAxis(starts, 0, rows, 1));
  return out;
}

/** 0, 1, ..., count - 1, in an integer dtype or a float of at least 32 bits. */
export function positions(count: number, dtype: DType = NUMERIC.int64): View {
  if (count <= ROW) return copyOf(sliceAxis(FIRST_ROW, 0, 0, count), dtype);
  return exactProgression(count, scalarView(dtype, 0), scalarView(dtype, 1));
}

/** `first + i * step`, with the product and the sum each rounded to the dtype of `step`. */
export function roundedProgression(count: number, first: View, step: View): View {
  const out = positions(count, step.dtype);
  computeInto(out, 'multiply', out, step);
  computeInto(out, 'add', out, first);
  return out;
}
