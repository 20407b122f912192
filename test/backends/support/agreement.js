/** Runs one request on the fallback and on every form of the addon, and compares all memory. */
import {
  codecOf,
  fallbackBackend,
  isInexact,
  loadAddon,
  NativeBackend,
  partOf,
  View,
} from '#internals';

import { Random } from './random.js';
import { bytesOf, forEachOffset } from './views.js';

export const addon = loadAddon();

export const NATIVE_BACKENDS = addon.names.simd.flatMap((simd) =>
  [1, 2, 5].map((threads) => new NativeBackend(addon, simd, threads)),
);

export const ALL_BACKENDS = [fallbackBackend, ...NATIVE_BACKENDS];

/** Every view in a request. */
export function viewsIn(value) {
  if (value instanceof View) return [value];
  const isPlain = Array.isArray(value) || value?.constructor === Object;
  return isPlain ? Object.values(value).flatMap(viewsIn) : [];
}

/** Gives each NaN among the view's elements in `bytes` one pattern: sign and payload may differ. */
export function unifyNaNs(view, bytes) {
  if (!isInexact(view.dtype)) return;
  const part = partOf(view.dtype);
  const [codec, data] = [codecOf(part), new DataView(bytes.buffer)];
  forEachOffset(view, (item) => {
    for (let at = item; at < item + view.dtype.itemsize; at += part.itemsize) {
      if (Number.isNaN(Number(codec.read(data, at)))) bytes.fill(0xff, at, at + part.itemsize);
    }
  });
}

function describeDifference(view, expected, actual) {
  const byte = expected.findIndex((value, at) => value !== actual[at]);
  const { itemsize } = view.dtype;
  let index = 0;
  let found = `byte ${byte}, outside the view, differs`;
  forEachOffset(view, (at) => {
    const hex = (bytes) => Buffer.from(bytes.subarray(at, at + itemsize)).toString('hex');
    if (byte >= at && byte < at + itemsize) {
      found = `element ${index} is ${hex(actual)}, not ${hex(expected)}`;
    }
    index++;
  });
  return found;
}

function describeRequest(args) {
  return JSON.stringify(args, function (key, value) {
    const original = this[key];
    if (original instanceof View) {
      return `${original.dtype} [${original.shape}] by [${original.strides}] at ${original.offset}`;
    }
    return key === 'dtype' ? String(original) : value;
  });
}

/** Calls the method on fresh memory, and gives copies of what each view's memory then holds. */
function runner({ method, args }) {
  const views = viewsIn(args);
  const initial = views.map((view) => bytesOf(view).slice());
  const run = (backend) => {
    for (const [i, view] of views.entries()) bytesOf(view).set(initial[i]);
    backend[method](...args);
    return views.map(bytesOf);
  };
  return { views, run };
}

/** Null if every backend leaves the same bytes in and around every view; otherwise what differs. */
export function disagreementIn(call) {
  const { views, run } = runner(call);
  const expected = run(fallbackBackend).map((bytes) => bytes.slice());
  const agreed = [...expected];
  for (const backend of NATIVE_BACKENDS) {
    for (const [i, bytes] of run(backend).entries()) {
      if (Buffer.compare(bytes, agreed[i]) === 0) continue;
      agreed[i] = bytes.slice();
      const [wanted, actual] = [expected[i].slice(), bytes.slice()];
      for (const view of views.filter(({ memory }) => memory === views[i].memory)) {
        unifyNaNs(view, wanted);
        unifyNaNs(view, actual);
      }
      if (Buffer.compare(actual, wanted) === 0) continue;
      const { simd, threads } = backend.info;
      const difference = describeDifference(views[i], wanted, actual);
      return `on ${simd} with ${threads} threads, in view ${i}, ${difference}`;
    }
  }
  return null;
}

/**
 * A family is `{ name, variants, rounds, make }`. `make(random, variant)` gives a call, which is
 * `{ method, args }` for a method of Backend.
 */
export function* callsOf({ name, variants = [null], rounds, make }) {
  for (const [index, variant] of variants.entries()) {
    for (let round = 0; round < rounds; round++) {
      const seed = `${name}, variant ${index}, round ${round}`;
      yield [seed, make(new Random(seed), variant)];
    }
  }
}

export function firstDisagreement(family) {
  for (const [seed, call] of callsOf(family)) {
    const problem = disagreementIn(call);
    if (problem !== null) return `${seed}: ${problem}\n${describeRequest(call.args)}`;
  }
  return null;
}
