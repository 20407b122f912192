/** Repeats the calls that scripts/fixtures/_calls.py recorded, and compares the answers. */
import { inspect, isDeepStrictEqual } from 'node:util';

import * as nd from 'ndmask';

import { inLayout, LAYOUTS } from './layouts.js';

const { ma } = nd;
const isArray = (value) => value instanceof nd.NDArray || value instanceof ma.MaskedArray;
const tagOf = (value) => Object.keys(value ?? {}).find((key) => key.startsWith('$'));
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

function arrayFrom({ dtype, shape, bytes, values, mask }) {
  const data = values
    ? new nd.NDArray(values.length, { dtype })
    : new nd.NDArray(shape, { dtype, buffer: Uint8Array.from(Buffer.from(bytes, 'base64')) });
  values?.forEach((value, i) => data.set([i], decode(value)));
  if (mask === undefined) return data.reshape(shape);
  const result = ma.array(data.reshape(shape), { mask: true });
  result.mask.assign(
    new nd.NDArray(shape, { dtype: result.mask.dtype, buffer: Uint8Array.from(mask) }),
  );
  return result;
}

/** `arrayAt` makes the array with a given number in the fixture. */
function decode(value, arrayAt) {
  const again = (item) => decode(item, arrayAt);
  if (Array.isArray(value)) return value.map(again);
  if (typeof value !== 'object' || value === null) return value;
  const decoders = {
    $array: arrayAt,
    $element: arrayAt,
    $masked: () => ma.masked,
    $dtype: (spec) => nd.dtype(spec),
    $slice: (bounds) => nd.slice(...bounds),
    $bytes: (hex) => Uint8Array.from(Buffer.from(hex, 'hex')),
    $complex: (parts) => new nd.Complex(...again(parts)),
    $number: Number,
    $bigint: BigInt,
  };
  const tag = tagOf(value);
  return tag ? decoders[tag](value[tag]) : mapValues(value, again);
}

/** An error may be `share` of the wanted value, or of `least` if that is larger. */
function isClose(got, want, tolerance) {
  if (typeof want === 'bigint' || typeof got === 'bigint') return String(got) === String(want);
  const allowed = (size) => tolerance.share * Math.max(size, tolerance.least);
  if (typeof want === 'number') {
    if (tolerance.share === 0 || !Number.isFinite(want)) return Object.is(got, want);
    return typeof got === 'number' && Math.abs(got - want) <= allowed(Math.abs(want));
  }
  if (want instanceof nd.Complex) {
    // An error in either part counts against the size of the whole number.
    if (Math.hypot(got?.re - want.re, got?.im - want.im) < allowed(Math.hypot(want.re, want.im)))
      return true;
    return isClose([got?.re, got?.im], [want.re, want.im], tolerance);
  }
  if (!Array.isArray(want)) return isDeepStrictEqual(got, want);
  return got?.length === want.length && want.every((item, i) => isClose(got[i], item, tolerance));
}

function toleranceIn(dtype, { ulps = 0, terms }) {
  if (!'fc'.includes(dtype.kind)) return { share: 0, least: 0 };
  const { eps, smallestNormal } = nd.finfo(dtype);
  return { share: ulps * Number(eps), least: Math.max(terms, Number(smallestNormal)) };
}

/** Their terms can cancel, which leaves the rounding errors of those in a far smaller result. */
const CANCELLING = /\b(sum|cumsum|mean|average|anom|cov|corrcoef|polyfit)$/;

/** The size of the largest finite term, but at most 1. */
function sizeOfTerms([input]) {
  return Math.min(
    1,
    ma.maskedInvalid(nd.absolute(ma.array(input).astype('c16'))).max({ initial: 0 }),
  );
}

function matchesArray(got, want, settings) {
  const tolerance = toleranceIn(want.dtype, settings);
  // ndmask has its own rule for when a result is an element; the type tests hold that.
  if (!isArray(got)) {
    const element = got === ma.masked ? null : got instanceof nd.RecordView ? got.tolist() : got;
    return want.ndim === 0 && isClose(element, want.tolist(), tolerance);
  }
  const order = settings.layout === 'swapped' ? '=' : '|';
  return (
    isDeepStrictEqual(got.shape, want.shape) &&
    got.dtype.newbyteorder(order).equals(want.dtype.newbyteorder(order)) &&
    (want.ndim === 0 || got instanceof ma.MaskedArray === want instanceof ma.MaskedArray) &&
    isClose(got.tolist(), want.tolist(), tolerance)
  );
}

function matches(got, want, settings) {
  if (isArray(want)) return matchesArray(got, want, settings);
  if (isArray(got)) return got.ndim === 0 && matches(got.get(), want, settings);
  if (want instanceof nd.DType) return want.equals(got);
  const isContainer = Array.isArray(want) || want?.constructor === Object;
  if (!isContainer) return isClose(got, want, toleranceIn(nd.float64, settings));
  const keys = Object.keys(want);
  return (
    isDeepStrictEqual(Object.keys(got ?? {}), keys) &&
    keys.every((key) => matches(got[key], want[key], settings))
  );
}

function run({ call, mutates }, args) {
  const isMember = call.startsWith('.');
  const path = call.split('.').filter(Boolean);
  const owner = path.slice(0, -1).reduce((parent, name) => parent[name], isMember ? args[0] : nd);
  const member = owner[path.at(-1)];
  try {
    const result =
      typeof member === 'function' ? member.apply(owner, args.slice(isMember ? 1 : 0)) : member;
    return mutates ? args[0] : result;
  } catch (error) {
    return error;
  }
}

function describe(value) {
  if (isArray(value))
    return `${value.constructor.name}<${value.dtype}>${inspect(value.shape)} ${describe(value.tolist())}`;
  if (Array.isArray(value)) return `[${value.map(describe).join(', ')}]`;
  return inspect(value, { depth: null, breakLength: Infinity });
}

/** What is wrong with the answer to a recorded call, in the first layout where anything is. */
export function disagreement(recorded, arrays) {
  const { call, args, options, want, ulps, keepsLayout } = recorded;
  const expected = want?.$throws ?? decode(want, (i) => arrayFrom(arrays[i]));
  for (const layout of keepsLayout ? ['packed'] : Object.keys(LAYOUTS)) {
    const inputs = () =>
      decode(options ? [...args, options] : args, (i) => inLayout(arrayFrom(arrays[i]), layout));
    const got = run(recorded, inputs());
    const terms = ulps && CANCELLING.test(call) && !want?.$throws ? sizeOfTerms(inputs()) : 0;
    const agrees = want?.$throws
      ? got?.name === expected && got.code?.startsWith('ERR_NDMASK_')
      : matches(got, expected, { ulps, layout, terms });
    if (!agrees)
      return `${call}${describe(inputs())}, ${layout}: want ${describe(expected)}, got ${describe(got)}`;
  }
  return null;
}
