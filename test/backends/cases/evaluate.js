/** evaluate. */
import { NUMERIC, Program } from '#internals';

import { ELEMENTS_PER_THREAD, randomShape } from '../support/shapes.js';
import { QUICK_DTYPES } from '../support/values.js';
import { randomFlags, randomInput, randomOutput } from '../support/views.js';

const { bool, float64 } = NUMERIC;

/** `(a * b + a) / b`, with the product in a register, and so the sum. The slots are the places. */
export function evaluateCall(inputs, outputs, consumer = null) {
  const dtypes = [...inputs, ...outputs].map(({ dtype }) => dtype);
  const [product, sum] = [dtypes.length, dtypes.length + 1];
  const [out, outMask] = consumer ? [product, sum + 1] : [3, 4];
  const step = (kernel, sources, to, more) => ({
    map: { kernel, dtype: float64, masksNonFinite: false, underMask: 'firstInput' },
    overflow: 'default',
    inputs: sources,
    masks: [],
    where: -1,
    out: to,
    outMask: -1,
    ...more,
  });
  const slots = [...dtypes, float64, float64, bool].map((dtype, place) => ({
    place,
    dtype,
    shift: 0,
  }));
  const steps = [
    step('multiply', [0, 1], product),
    step('add', [product, 0], sum),
    step('divide', [sum, 1], out, { masks: [2], outMask }),
  ];
  const request = {
    program: new Program(slots, [8, 8, 1], steps),
    shape: inputs[0].shape,
    inputs,
    outputs,
  };
  return { ...request, consumer: consumer && { ...consumer, data: out, mask: outMask } };
}

function call(random, shape, kernel) {
  const input = () => randomInput(random, random.pick(QUICK_DTYPES), shape);
  const inputs = [input(), input(), randomFlags(random, shape)];
  const outputsOf = (extents) =>
    [float64, bool].map((dtype) => randomOutput(random, dtype, extents));
  if (kernel === null)
    return { method: 'evaluate', args: [evaluateCall(inputs, outputsOf(shape))] };
  const lineAxes = random.integer(Math.min(1, shape.length), shape.length);
  const [data, mask] = outputsOf(shape.slice(0, shape.length - lineAxes));
  const consumer = {
    kernel,
    dtype: float64,
    ddof: 0,
    lineAxes,
    seeds: null,
    strides: inputs[0].strides,
    out: { data, mask },
  };
  return { method: 'evaluate', args: [evaluateCall(inputs, [], consumer)] };
}

const CONSUMERS = [null, 'sum', 'var', 'max'];

export const families = [
  {
    name: 'evaluate of every dtype of input',
    variants: CONSUMERS,
    rounds: 15,
    make: (random, kernel) => call(random, randomShape(random, 3000), kernel),
  },
  ...[[2 * ELEMENTS_PER_THREAD + 77], [1100, 250]].map((shape) => ({
    name: `evaluate of shape ${shape} on several threads`,
    variants: CONSUMERS,
    rounds: 1,
    make: (random, kernel) => call(random, shape, kernel),
  })),
];
