import * as nd from 'ndmask';
import { expect, test } from 'vitest';

import { coded } from '../../support/errors.js';

const { broadcastTo, random, zeros } = nd;

const axes = (count) => Array.from({ length: count }, () => 1);
const deepest = zeros(axes(64));
/** It takes no memory, and twice as much would pass 2^53 bytes. */
const vast = broadcastTo(1, 2 ** 49 + 2 ** 48);

const FROM_SHAPE = [
  (shape) => new nd.NDArray(shape),
  (shape) => new nd.NDArray(shape, { buffer: new ArrayBuffer(8) }),
  nd.zeros,
  nd.ones,
  nd.empty,
  (shape) => nd.full(shape, 1),
  (shape) => nd.zerosLike(1, { shape }),
  (shape) => nd.fullLike(1, 1, { shape }),
  nd.indices,
  (shape) => nd.fromfunction(() => 0, shape),
  (shape) => broadcastTo(1, shape),
  (shape) => nd.tile(1, shape),
  (shape) => nd.resize(1, shape),
  (shape) => nd.reshape([], shape),
  (shape) => random.rand(...shape),
  (size) => random.normal({ size }),
  (size) => random.randint(5, { size }),
  (size) => random.choice(5, { size }),
];

test.each([
  [axes(65)],
  [[2 ** 50]],
  [[2 ** 32, 2 ** 32]],
  [[0, 2 ** 40, 2 ** 40]],
  [[1e300, 1e300]],
  [[0, 2 ** 52]],
])('no function makes float64 or int64 of shape %j', (shape) => {
  for (const make of FROM_SHAPE)
    expect(() => make(shape), `${make.name} ${make}`).toThrow(coded(RangeError, 'SHAPE'));
});

test.each([
  () => nd.expandDims(deepest, 0),
  () => nd.stack([deepest]),
  () => nd.linspace(deepest, 1),
  () => nd.indices(axes(64)),
  () => nd.array(1, { ndmin: 65 }),
  () => zeros(axes(64), { dtype: '(2,)f8' }),
  () => nd.broadcastShapes([2 ** 40, 1], [2 ** 40]),
  () => nd.broadcastArrays(vast, [[1], [2]]),
  () => nd.concatenate([vast, vast]),
  () => nd.append(vast, vast),
  () => nd.vstack([vast, vast]),
  () => nd.tile(vast, 2),
  () => nd.arange(2 ** 50),
  () => nd.arange(2n ** 63n - 1n),
  () => nd.arange(0, 1, 1e-300),
  () => nd.arange(Infinity),
  () => nd.linspace(0, 1, { num: 2 ** 50 }),
  () => nd.eye(2 ** 25),
])('%s is past a limit', (make) => {
  expect(make).toThrow(coded(RangeError, 'SHAPE'));
});

test.each([
  () => nd.ones(2 ** 49),
  () => nd.arange(2 ** 49),
  () => nd.linspace(0, 1, { num: 2 ** 49 }),
  () => nd.copy(vast),
  () => nd.tile([1, 2], 2 ** 48),
  () => random.rand(2 ** 49),
])('%s is more than a machine has', (make) => {
  expect(make).toThrow(coded(RangeError, 'MEMORY'));
});

test('arrays of 64 axes work', () => {
  const pair = nd.concatenate([deepest, deepest], { axis: 5 });
  expect(nd.flip(nd.tile(pair, [2, 3])).shape).toEqual(axes(64).with(5, 2).with(62, 2).with(63, 3));
});

test('a list of pieces cannot fill the heap', () => {
  expect(() => nd.arraySplit([1], 1e12)).toThrow(coded(RangeError, 'ARGUMENT', 'pieces'));
  expect(() => nd.stack(vast)).toThrow(coded(RangeError, 'ARGUMENT', 'pieces'));
});
