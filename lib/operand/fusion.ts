/** Runs steps of elementwise work in one pass over memory, without their temporaries. */
import { currentBackend } from '../backend/current.js';
import type { EvaluateRequest } from '../backend/fallback/evaluate.js';
import { requireCast } from '../dtype/casting.js';
import { isNumeric } from '../dtype/dtype.js';
import { axesInOrder, broadcastView, packedStrides } from '../memory/layout.js';
import { View } from '../memory/view.js';
import { type Shape, sizeOf } from '../support/shape.js';
import { assign } from './assign.js';
import { isWatched } from './float-status.js';
import type { Fold } from './kernels.js';
import type { Operand, Target } from './operand.js';
import { newResult } from './result.js';
import { type Destination, noMemory, type Trace, trace } from './tracing.js';
import { apartFrom } from './transfer.js';

/** They must give a new operand, and depend on nothing but the dtypes and masks of their inputs. */
export type Steps = (inputs: readonly Operand[]) => Operand;

/** How a reduction takes its input: as an operand, and if that is only a stand-in, how to read it. */
export type Reduce = (input: Operand, consume?: Fold['consume']) => Operand;

/** Below this, a step's temporaries could pass for constants. */
const FEWEST_ELEMENTS = 33;
/** Fewer are reduced sooner from a temporary. */
const FEWEST_CONSUMED = 4096;
const MOST_TRACES = 32;

/** All that the steps can tell of a view: its dtype, and what decides the layout of a result. */
function signatureOf(view: View): string {
  const { dtype, shape, strides } = view;
  let text = dtype.str + dtype.type.id;
  for (let axis = 0; axis < shape.length; axis++)
    text += (shape[axis] > 1 ? 2 : 0) + (strides[axis] === 0 ? 0 : 1);
  return shape.length < 2 ? text : `${text}:${axesInOrder(view, 'K').join()}`;
}

const describe = ({ data, mask, liveMask }: Operand): string =>
  `${signatureOf(data)} ${liveMask ? 'live' : mask && 'clear'};`;

function deliverTo(out: Target, result: Operand): Operand {
  requireCast('the result', result.dtype, out.operand.dtype, 'same_kind');
  assign(out, result);
  return out.operand;
}

function requestFor(
  { program, sources }: Trace,
  operands: readonly Operand[],
  shape: Shape,
  order: readonly number[],
  outputs: readonly View[],
): Omit<EvaluateRequest, 'consumer'> {
  const inputs = sources.map((source) => {
    const view = source instanceof View ? source : (operands[source.operand][source.part] as View);
    return broadcastView(view, shape).withAxes(order);
  });
  return {
    program,
    shape: inputs[0].shape,
    inputs,
    outputs: outputs.map((view) => view.withAxes(order)),
  };
}

/** The programs that some steps have come to, for each kind of input. Those that have none run one by one. */
export class Fusion {
  readonly #traces = new Map<string, Trace | null>();

  /** `key` tells apart the steps that share this cache, and `shape` is that of their result. */
  run(
    key: string,
    steps: Steps,
    operands: readonly Operand[],
    shape: Shape,
    out: Target | null = null,
  ): Operand {
    const traced = this.#trace(key, steps, operands, shape, out ?? 'new');
    if (traced === null)
      return out ? deliverTo(out, this.run(key, steps, operands, shape)) : steps(operands);
    const { dtype, masking, axes } = traced;
    const result = out?.operand ?? newResult({ dtype, shape, axes, masking });
    const outputs = traced.result[1] < 0 ? [result.data] : [result.data, result.mask as View];
    const apart = (view: View): View =>
      outputs.reduce((input, output) => apartFrom(output, input), view);
    const inputs = out ? operands.map((operand) => operand.rebuild(apart)) : operands;
    const request = requestFor(traced, inputs, result.shape, axes, outputs);
    currentBackend().evaluate({ ...request, consumer: null });
    return result;
  }

  /** What `reduce` gives for the result of the steps, which is computed a chunk at a time as it is read. */
  reduce(
    key: string,
    steps: Steps,
    operands: readonly Operand[],
    shape: Shape,
    reduce: Reduce,
  ): Operand {
    const traced =
      sizeOf(shape) < FEWEST_CONSUMED ? null : this.#trace(key, steps, operands, shape, 'consumed');
    if (traced === null || !isNumeric(traced.dtype))
      return reduce(this.run(key, steps, operands, shape));
    const { dtype, masking, axes, result } = traced;
    const standIn = newResult(
      { dtype, shape, axes, masking },
      (type) => new View(noMemory(), type, shape, packedStrides(shape, type.itemsize, axes), 0),
    );
    return reduce(standIn, ({ input, where: _, ...request }, order) => {
      const consumer = {
        ...request,
        data: result[0],
        mask: result[1],
        strides: input.data.strides,
      };
      currentBackend().evaluate({ ...requestFor(traced, operands, shape, order, []), consumer });
    });
  }

  #trace(
    name: string,
    steps: Steps,
    operands: readonly Operand[],
    shape: Shape,
    to: Destination,
  ): Trace | null {
    // Floating-point flags are found by comparing each step's whole result with its inputs.
    if (isWatched() || sizeOf(shape) < FEWEST_ELEMENTS) return null;
    let key = name + (typeof to === 'string' ? to : describe(to.operand) + to.hardMask);
    for (const operand of operands) key += describe(operand);
    let traced = this.#traces.get(key);
    if (traced === undefined) {
      if (this.#traces.size === MOST_TRACES) this.#traces.clear();
      traced = trace(operands, to, (standIns, out) =>
        out ? deliverTo(out, steps(standIns)) : steps(standIns),
      );
      this.#traces.set(key, traced);
    }
    return traced;
  }
}
