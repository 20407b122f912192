/** One pass of an elementwise kernel: broadcasting, masks, `out`, `where` and `errstate`. */
import { currentBackend } from '../../backend/current.js';
import type { Underflow } from '../../backend/fallback/maps/rows.js';
import type { MapRequest, Watch } from '../../backend/types.js';
import { type DType, isInteger } from '../../dtype/dtype.js';
import { axesInOrder, broadcastView, isContiguous, type Order } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { flagView, unwrittenView, zeroedView } from '../../operand/allocate.js';
import { assign } from '../../operand/assign.js';
import { auditResult } from '../../operand/float-audit.js';
import { isWatched, report } from '../../operand/float-status.js';
import { anyTrue, axesFollowing, both, compute, not } from '../../operand/kernels.js';
import { unionOf } from '../../operand/masks.js';
import type { Operand, Target } from '../../operand/operand.js';
import { canWriteDirectly, checkOutShape, maskingFor, newResult } from '../../operand/result.js';
import { apartFrom, copyOf } from '../../operand/transfer.js';
import { rangeError } from '../../support/errors.js';
import { commonShape, upTo } from '../../support/shape.js';
import type { Loop } from './loops.js';

export interface RunSettings {
  readonly out?: Target | null;
  readonly where?: View | null;
  readonly order?: Order;
}

/** What matters of an elementwise function once its loop is chosen. */
export interface Behaviour {
  /** Whether a masked array masks results that are not finite, and integers divided by 0. */
  readonly hasDomain?: boolean;
  /** Whether it can raise floating-point flags. */
  readonly rounds?: boolean;
  /** Where finite inputs have an infinite true result, or integers are divided by 0. */
  readonly poles?: (inputs: readonly View[]) => View;
  /** Set if inputs that are not 0 can give a result too small for the format. */
  readonly underflows?: Underflow;
  /** Where integers of `dtype` overflow in a way that is reported. */
  readonly wraps?: (inputs: readonly View[], dtype: DType) => View;
  /** Inputs that are an error unless they are masked or left out. */
  readonly refuses?: {
    readonly what: string;
    readonly where: (inputs: readonly View[], dtype: DType) => View | null;
  };
}

type Pass = Omit<MapRequest, 'out'>;

const unchanged = (view: View): View => view;

/** Field by field: spreading `pass` would be a fifth of the cost of a call on a small array. */
function runPass(pass: Pass, { data, liveMask: mask }: Operand, prepare = unchanged): void {
  const axes = axesInOrder(data, 'K');
  const walked = (view: View): View => prepare(view).withAxes(axes);
  currentBackend().map({
    kernel: pass.kernel,
    dtype: pass.dtype,
    inputs: pass.inputs.map(walked),
    masks: pass.masks.map(walked),
    masksNonFinite: pass.masksNonFinite,
    underMask: pass.underMask,
    where: pass.where && walked(pass.where),
    watch: pass.watch,
    out: { data: data.withAxes(axes), mask: mask && mask.withAxes(axes) },
  });
}

function runInPlace(pass: Pass, { operand, hardMask }: Target): void {
  const masksSome = pass.masks.length > 0 || pass.masksNonFinite;
  if (masksSome) operand.allocateMask();
  const { data, liveMask } = operand;
  const apart = (view: View): View => apartFrom(data, liveMask ? apartFrom(liveMask, view) : view);
  const masks = hardMask && liveMask ? [...pass.masks, liveMask] : pass.masks;
  const skips = masksSome || masks.length > 0;
  runPass(skips ? { ...pass, masks, underMask: 'untouched' } : pass, operand, apart);
}

function audit(name: string, behaviour: Behaviour, pass: Pass, result: Operand): void {
  const { poles, underflows, wraps } = behaviour;
  const { kernel, dtype, where } = pass;
  const inputs = pass.inputs.map((input) =>
    input.dtype.type === dtype.type ? input : copyOf(input, dtype),
  );
  const ignored = unionOf(result.liveMask, where && not(where));
  if (isInteger(dtype)) {
    // An integer power has no pole, since its exponent is never negative.
    const divide = kernel === 'power' ? undefined : poles;
    report(name, {
      divide: divide && (() => anyTrue(divide(inputs), ignored)),
      over: wraps && (() => anyTrue(wraps(inputs, dtype), ignored)),
    });
    return;
  }
  auditResult(name, {
    inputs,
    result: result.data,
    ignored,
    poles: poles && (() => poles(inputs)),
    recomputed: (wide) => compute(kernel, wide, wide, ...inputs),
    nonzero: underflows && (() => inputs.reduce(both, flagView(true))),
    underflows,
  });
}

function refuseInputs(
  name: string,
  { refuses }: Behaviour,
  operands: readonly Operand[],
  { dtype, masks, where, inputs }: Pass,
  out: Target | null,
): void {
  const refused = refuses?.where(
    operands.map(({ data }) => data),
    dtype,
  );
  if (!refuses || !refused || !anyTrue(refused)) return;
  const held = out?.hardMask ? out.operand.liveMask : null;
  if (
    anyTrue(broadcastView(refused, inputs[0].shape), unionOf(...masks, held, where && not(where)))
  )
    throw rangeError('VALUE', `${name} cannot compute ${refuses.what}; cast to a float first`);
}

function axesFor(operands: readonly Operand[], { inputs }: Pass, order: Order): readonly number[] {
  if (order === 'K') return axesFollowing(inputs);
  const isFortran =
    order === 'A' ? operands.every(({ data }) => isContiguous(data, 'F')) : order === 'F';
  const axes = upTo(inputs[0].ndim);
  return isFortran ? axes.reverse() : axes;
}

export function runLoop(
  name: string,
  behaviour: Behaviour,
  loop: Loop,
  operands: readonly Operand[],
  { out = null, where = null, order = 'K' }: RunSettings,
  watch: Watch | null = null,
): Operand {
  const shapes = operands.map((operand) => operand.shape);
  if (where) shapes.push(where.shape);
  if (out) shapes.push(out.operand.shape);
  const shape = commonShape(shapes);
  if (out) checkOutShape(out, shape);
  const spread = (view: View): View => broadcastView(view, shape);
  const masking = maskingFor(
    out?.operand.mask ? [...operands, out.operand.withData(out.operand.data)] : operands,
    behaviour.hasDomain,
  );
  const keepsFirstInput =
    masking === 'computed' && loop.result === loop.dtype && loop.dtype.kind !== 'b';
  const pass: Pass = {
    kernel: loop.kernel,
    dtype: loop.dtype,
    inputs: operands.map(({ data }) => spread(data)),
    masks: operands
      .map(({ liveMask }) => liveMask)
      .filter((mask) => mask !== null)
      .map(spread),
    masksNonFinite: masking === 'computed' && behaviour.hasDomain === true,
    underMask: keepsFirstInput ? 'firstInput' : 'computed',
    where: where && spread(where),
    watch,
  };
  refuseInputs(name, behaviour, operands, pass, out);
  const plan = { dtype: loop.result, shape, axes: axesFor(operands, pass, order), masking };
  if (out && canWriteDirectly(out, plan)) {
    runInPlace(pass, out);
    return out.operand;
  }
  const result = newResult(plan, where ? zeroedView : unwrittenView);
  runPass(pass, result);
  if (behaviour.rounds && isWatched()) audit(name, behaviour, pass, result);
  if (out) assign(out, result, pass.where);
  return out?.operand ?? result;
}
