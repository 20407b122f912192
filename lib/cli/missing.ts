/** What `--missing` masks in each dtype. A mark that a dtype cannot hold masks nothing in it. */
import { applyUfunc } from '../compute/elementwise/dispatch.js';
import { nanFlags } from '../compute/ordering/unique.js';
import { type DType, isInexact, isInteger, NUMERIC } from '../dtype/dtype.js';
import { isFixedText, isText, isTime } from '../dtype/families.js';
import type { View } from '../memory/view.js';
import { firstElement, scalarView } from '../operand/allocate.js';
import { unionOf } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { copyOf } from '../operand/transfer.js';
import type { Complex } from '../scalar/complex.js';

const INTEGER = /^[+-]?\d+$/;

/** The mark as a writer would have stored it, or null if that would have changed its meaning. */
function asFloat(mark: string, dtype: DType): View | null {
  const stored = scalarView(dtype, mark);
  const { complex128 } = NUMERIC;
  const [wanted, got] = [scalarView(complex128, mark), copyOf(stored, complex128)].map(
    (view) => firstElement(view) as Complex,
  );
  // No format rounds by a quarter, short of overflow or underflow.
  const isNear = (a: number, b: number): boolean => a === b || Math.abs(a - b) < Math.abs(b) / 4;
  return isNear(got.re, wanted.re) && isNear(got.im, wanted.im) ? stored : null;
}

/** Throws if the mark does not spell a value of this kind. */
function asElement(mark: string, dtype: DType): View | null {
  if (isInexact(dtype)) return asFloat(mark, dtype);
  if (dtype.kind === 'b')
    return /^(?:true|false|[01])$/i.test(mark) ? scalarView(dtype, /^[t1]/i.test(mark)) : null;
  if (isInteger(dtype)) {
    const value = INTEGER.test(mark) ? mark : firstElement(scalarView(NUMERIC.float64, mark));
    return scalarView(dtype, BigInt(value as string | number));
  }
  // A plain number would pass for a year.
  if (dtype.kind === 'M') return INTEGER.test(mark) ? null : scalarView(dtype, mark);
  if (isTime(dtype)) return scalarView(dtype, BigInt(mark));
  if (isFixedText(dtype)) {
    const text = dtype.kind === 'S' ? Buffer.from(mark) : mark;
    const itemsize = Math.max(text.length, 1) * dtype.alignment;
    return scalarView(dtype.with({ itemsize }), text);
  }
  return isText(dtype) ? scalarView(dtype, mark) : null;
}

function flagsFor(mark: string, values: Operand): View | null {
  const { dtype } = values;
  if (dtype.itemsize === 0) return null;
  if (!isText(dtype) && /^na[nt]$/i.test(mark)) return nanFlags(values);
  let element: View | null;
  try {
    element = mark === '' && !isText(dtype) ? null : asElement(mark, dtype.native);
  } catch {
    return null;
  }
  return element && applyUfunc('equal', [values, new Operand(element)]).data;
}

/** An operand without fields, masked also where it equals one of the marks. */
export function withoutMissing({ data, liveMask }: Operand, marks: readonly string[]): Operand {
  const values = new Operand(data);
  return new Operand(data, unionOf(liveMask, ...marks.map((mark) => flagsFor(mark, values))));
}
