/** Convolution, as the product of a kernel with a view of all the windows of a signal. */
import type { MaskedView } from '../../backend/types.js';
import { promote } from '../../dtype/casting.js';
import { type DType, isInexact, isNumeric, NUMERIC } from '../../dtype/dtype.js';
import { reversedAlong, sliceAxis, withNewAxes } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { anyTrue, not, test } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { withAtLeast } from '../../operand/reshape.js';
import { transfer } from '../../operand/transfer.js';
import { rangeError, typeError } from '../../support/errors.js';
import { showShape } from '../../support/shape.js';
import { applyUfunc } from '../elementwise/dispatch.js';
import { multiplyStacks } from './stacks.js';

export const OVERLAPS = ['full', 'same', 'valid'] as const;

export interface ConvolutionSettings {
  readonly mode: (typeof OVERLAPS)[number];
  /** Masks a result if any of its terms is masked, and not only if all are. */
  readonly strict: boolean;
}

/** How far the kernel reaches beyond each end of the signal. */
type Margins = readonly [before: number, after: number];

const reversed = (view: View): View => reversedAlong(view, 0);

/** A matrix with one window of `width` elements in each row. The margins hold `padding`. */
function windowsOf(signal: View, width: number, [before, after]: Margins, padding = false): View {
  let whole = signal;
  if (before + after > 0) {
    whole = zeroedView(signal.dtype, [before + signal.size + after]);
    if (padding) transfer(whole, flagView(true));
    transfer(sliceAxis(whole, 0, before, signal.size), signal);
  }
  const [step] = whole.strides;
  return whole.withLayout([whole.size - width + 1, width], [step, step]);
}

/** The sum of each window times `kernel`, without the terms that are masked or in a margin. */
function slide(
  name: string,
  dtype: DType,
  [signal, kernel]: readonly MaskedView[],
  margins: Margins,
): View {
  const width = kernel.data.size;
  // Zeros will do for the margins, unless the kernel has something that they do not cancel.
  const zerosCancel = isInexact(dtype)
    ? !anyTrue(test('notFinite', dtype, kernel.data), kernel.mask)
    : dtype.kind !== 'O';
  const gaps = signal.mask ?? (zerosCancel ? null : flagView(false, signal.data.shape));
  const windows = {
    data: windowsOf(signal.data, width, margins),
    mask: gaps && windowsOf(gaps, width, margins, true),
  };
  const asColumn = (view: View): View => withNewAxes(view, 1, [1]);
  const weights = new Operand(kernel.data, kernel.mask).map(asColumn).live;
  const sums = unwrittenView(dtype, [windows.data.shape[0]]);
  multiplyStacks(name, new Operand(asColumn(sums)), [windows, weights], { dtype, strict: false });
  return sums;
}

function maskOf(signal: Operand, kernel: Operand, margins: Margins, strict: boolean): View | null {
  if (!signal.liveMask && !kernel.liveMask) return null;
  const meet = (...flags: (View | null)[]): View => {
    const factors = [signal, kernel].map(({ shape }, which) => ({
      data: flags[which] ?? flagView(true, shape),
      mask: null,
    }));
    return slide('mask', NUMERIC.bool, factors, margins);
  };
  const [first, second] = [signal.liveMask, kernel.liveMask];
  if (strict) return unionOf(first && meet(first, null), second && meet(null, second));
  return not(meet(first && not(first), second && not(second)));
}

function checkSequence(name: string, input: Operand): Operand {
  const { dtype, shape, data } = input;
  if (!isNumeric(dtype) && dtype.kind !== 'O')
    throw typeError('DTYPE', `${name} does not take dtype ${dtype.toString()}`);
  if (data.ndim <= 1 && data.size > 0) return withAtLeast(input, 1);
  const expected = 'inputs of one axis that are not empty';
  throw rangeError('SHAPE', `${name} needs ${expected}, got shape ${showShape(shape)}`);
}

/** Of masked inputs. `correlate` is `convolve` with the second one reversed and conjugated. */
export function convolution(
  name: 'convolve' | 'correlate',
  inputs: readonly Operand[],
  { mode, strict }: ConvolutionSettings,
): Operand {
  const [a, v] = inputs.map((input) => checkSequence(name, input));
  const conjugated = (): Operand => (v.dtype.kind === 'c' ? applyUfunc('conjugate', [v]) : v);
  const b = name === 'correlate' ? conjugated().map(reversed) : v;
  const [signal, shorter] = b.data.size > a.data.size ? [b, a] : [a, b];
  const kernel = shorter.map(reversed);
  const reach = kernel.data.size - 1;
  // Where the middle falls between two results, this takes the same one as NumPy.
  const half = name === 'correlate' && signal === b ? Math.floor(reach / 2) : Math.ceil(reach / 2);
  const margins = ({ full: [reach, reach], same: [half, reach - half], valid: [0, 0] } as const)[
    mode
  ];
  const sums = slide(name, promote(a.dtype, v.dtype).native, [signal.live, kernel.live], margins);
  return a.withData(sums, maskOf(signal, kernel, margins, strict));
}
