/** One pass of an elementwise kernel: broadcasting, masks, `out`, `where` and `errstate`. */
import { currentBackend } from '../../backend/current.js';
import type { MapRequest } from '../../backend/types.js';
import type { View } from '../../backend/view.js';
import { commonShape, type Shape, upTo } from '../../support/shape.js';
import { flagView, unwrittenView, zeroedView } from '../allocate.js';
import { assign } from '../assign.js';
import { auditResult } from '../float-audit.js';
import { isWatched } from '../float-status.js';
import { axesFollowing, both, compute, not } from '../kernels.js';
import { axesInOrder, broadcastView, isContiguous, type Order } from '../layout.js';
import { unionOf } from '../masks.js';
import type { Operand, Target } from '../operand.js';
import { canWriteDirectly, checkOutShape, maskingFor, newResult } from '../result.js';
import { apartFrom } from '../transfer.js';
import type { Loop, Ufunc } from './ufunc.js';

export interface RunSettings {
  readonly out?: Target | null;
  readonly where?: View | null;
  readonly order?: Order;
}

/** The parts of a Ufunc that matter once its loop is chosen. */
export type Behaviour = Pick<Ufunc, 'hasDomain' | 'rounds' | 'poles' | 'underflows'>;

type Pass = Omit<MapRequest, 'out'>;

function runPass(pass: Pass, { data, liveMask: mask }: Operand): void {
  const axes = axesInOrder(data, 'K');
  const walked = (view: View): View => view.withAxes(axes);
  currentBackend().map({
    ...pass,
    inputs: pass.inputs.map(walked),
    masks: pass.masks.map(walked),
    where: pass.where && walked(pass.where),
    out: { data: walked(data), mask: mask && walked(mask) },
  });
}

function runInPlace(pass: Pass, { operand, hardMask }: Target): void {
  const masksSome = pass.masks.length > 0 || pass.masksNonFinite;
  if (masksSome) operand.allocateMask();
  const { data, liveMask } = operand;
  const apart = (view: View): View => apartFrom(data, liveMask ? apartFrom(liveMask, view) : view);
  const masks = hardMask && liveMask ? [...pass.masks, liveMask] : pass.masks;
  runPass(
    {
      ...pass,
      inputs: pass.inputs.map(apart),
      masks: masks.map(apart),
      where: pass.where && apart(pass.where),
      underMask: masksSome || masks.length > 0 ? 'untouched' : 'computed',
    },
    operand,
  );
}

function audit(name: string, { poles, underflows }: Behaviour, pass: Pass, result: Operand): void {
  const { kernel, inputs, where } = pass;
  auditResult(name, {
    inputs,
    result: result.data,
    ignored: unionOf(result.liveMask, where && not(where)),
    poles: poles && (() => poles(inputs)),
    recomputed: (wide) => compute(kernel, wide, wide, ...inputs),
    nonzero: underflows ? () => inputs.reduce(both, flagView(true)) : undefined,
  });
}

function axesFor(inputs: readonly View[], shape: Shape, order: Order): readonly number[] {
  if (order === 'K') return axesFollowing(inputs);
  const isFortran = (view: View): boolean => isContiguous(view, 'F') && !isContiguous(view);
  const axes = upTo(shape.length);
  return order === 'F' || (order === 'A' && inputs.every(isFortran)) ? axes.reverse() : axes;
}

export function runLoop(
  name: string,
  behaviour: Behaviour,
  loop: Loop,
  operands: readonly Operand[],
  { out = null, where = null, order = 'K' }: RunSettings,
): Operand {
  const given = [...operands, where, out?.operand].flatMap((each) => (each ? [each.shape] : []));
  const shape = commonShape(given);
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
    masks: operands.flatMap(({ liveMask }) => (liveMask ? [spread(liveMask)] : [])),
    masksNonFinite: masking === 'computed' && behaviour.hasDomain === true,
    underMask: keepsFirstInput ? 'firstInput' : 'computed',
    where: where && spread(where),
  };
  const plan = { dtype: loop.result, shape, axes: axesFor(pass.inputs, shape, order), masking };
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
