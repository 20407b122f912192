/** A formula has the dtype, mask and bits of its steps, which other tests compare with NumPy. */
import { createHash } from 'node:crypto';

import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { Random } from '../../backends/support/random.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';
import { outcomeOf } from '../../support/surface.js';

const { ma } = nd;

const DTYPES = '? i1 u1 i2 u2 i4 i8 u8 f2 bfloat16 f4 f4 f8 f8 f8 longdouble c8 c16'.split(' ');
const OPERATORS = Object.entries({
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '//': 'floorDivide',
  '%': 'remainder',
  '<': 'less',
  '>=': 'greaterEqual',
  '==': 'equal',
  '&': 'bitwiseAnd',
  '|': 'bitwiseOr',
  '**': 'power',
});
const UNARY =
  'sqrt log exp negative absolute floor sign isnan tanh arcsin logicalNot round real imag'.split(
    ' ',
  );
const BINARY = 'maximum minimum hypot arctan2 logicalOr copysign isclose'.split(' ');
const REDUCTIONS = 'sum mean min max std var prod any all ptp argmax count'.split(' ');

/** Each term has its text, and its value from the functions. */
function termOf(random, variables, depth) {
  if (depth === 0 || random.chance(0.1)) {
    const text = random.pick(Object.keys(variables));
    return { text, value: () => variables[text] };
  }
  const term = () => termOf(random, variables, depth - 1);
  const scalar = (value = random.pick([0, 1, 2, 3, 0.5, 2.25])) => ({
    text: `${value}`,
    value: () => value,
  });
  const either = () => (random.chance(0.3) ? scalar() : term());
  const call = (name, fn, ...args) => ({
    text: `${name}(${args.map(({ text }) => text).join(', ')})`,
    value: () => fn(...args.map(({ value }) => value())),
  });
  const named = (name, ...args) => call(name, nd[name], ...args);
  const infix = (left, right) => {
    const [sign, name] = random.pick(OPERATORS);
    return { ...named(name, left, right), text: `(${left.text} ${sign} ${right.text})` };
  };
  return random.pick([
    () => infix(term(), either()),
    () => infix(term(), either()),
    () => infix(either(), term()),
    (same = term()) => infix(same, same),
    () => named(random.pick(UNARY), term()),
    () => named(random.pick(BINARY), term(), either()),
    () => named('where', term(), term(), either()),
    () => named('clip', term(), scalar(1), either()),
    () => call('filled', (x) => ma.filled(x, 1), term(), scalar(1)),
    (name = random.pick(['float32', 'complex128', 'bool'])) =>
      call(name, (x) => x.astype(name), term()),
    () => infix(term(), reductionOf(random, term(), true)),
  ])();
}

function reductionOf(random, term, keepdims) {
  const [name, axis] = [random.pick(REDUCTIONS), random.pick([null, 0, -1])];
  const value = () => {
    const input = term.value();
    const kept = ma[name](input, { axis, keepdims: true });
    const result = input instanceof ma.MaskedArray ? kept : nd.asarray(ma.getdata(kept));
    return keepdims ? result : result.squeeze({ axis });
  };
  return { text: `${name}(${term.text}, axis=${axis}, keepdims=${keepdims})`, value };
}

function variableOf(random, shape) {
  nd.random.seed(random.integer(0, 1e6));
  const dtype = random.pick(DTYPES);
  const values = nd.random.randint('u?'.includes(dtype[0]) ? 0 : -20, 21, { size: shape });
  const data = values.divide(3).astype(dtype);
  const mask = nd.random.rand(...shape).less(random.pick([0, 0.2, 0.2, 0.9]));
  return inLayout(
    random.chance(0.6) ? ma.array(data, { mask }) : data,
    random.pick(Object.keys(LAYOUTS)),
  );
}

/** The sign and payload of a NaN, and a long double's padding, are not part of its value. */
function contentsOf(result) {
  if (result instanceof Error)
    return result.code?.startsWith('ERR_NDMASK_') ? 'refused' : result.stack;
  const data = nd.asarray(ma.filled(result, 0));
  const parts = [nd.real(data), nd.imag(data)].map((part) => {
    if (part.dtype.kind !== 'f') return part;
    const known = nd.where(nd.isnan(part), 12345, part);
    const high = known.astype('f8');
    return nd.stack([high, nd.where(nd.isfinite(high), known.subtract(high).astype('f8'), 0)]);
  });
  const digest = (part) => createHash('sha256').update(part.tobytes()).digest('hex');
  return {
    dtype: data.dtype.name,
    shape: data.shape,
    mask: digest(ma.getmaskarray(result)),
    bits: parts.map(digest),
  };
}

/** Gives whether the steps had a result. */
function compare(seed, shape, depth) {
  const random = new Random(seed);
  const smaller = shape.map((extent) => (random.chance(0.5) ? 1 : extent));
  const variables = {
    a: variableOf(random, shape),
    b: variableOf(random, shape),
    c: variableOf(random, smaller),
  };
  const whole = termOf(random, variables, depth);
  const { text, value } = random.chance(0.4) ? reductionOf(random, whole, false) : whole;
  const [actual, expected] = [() => nd.evaluate(text, variables), value].map((run) =>
    contentsOf(outcomeOf(run, [])),
  );
  const about = `${seed}: ${text} of ${Object.values(variables).map(({ dtype }) => dtype)}`;
  expect(actual, about).toEqual(expected);
  return expected !== 'refused';
}

test.each([
  [[5], 40, 3],
  [[33], 150, 3],
  [[7, 9], 150, 4],
  [[3, 4, 5], 100, 3],
  [[4099], 30, 3],
  [[130, 67], 20, 3],
  [[2 ** 18 + 77], 3, 2],
  [[1030, 259], 3, 2],
])('random formulas on shape %j', (shape, rounds, depth) => {
  const ran = Array.from({ length: rounds }, (_, round) =>
    compare(`${shape} ${round}`, shape, depth),
  );
  expect(ran.filter(Boolean).length).toBeGreaterThan(rounds / 3);
});

test('a formula of very many steps', () => {
  const a = ma.maskedLess(nd.arange(5000).remainder(7).astype('f4'), 1);
  let [text, expected] = ['a', a];
  for (let i = 1; i < 60; i++)
    [text, expected] = [`(${text}) / a + ${i}`, expected.divide(a).add(i)];
  expect(contentsOf(nd.evaluate(text, { a }))).toEqual(contentsOf(expected));
});
