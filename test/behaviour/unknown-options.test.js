/** No function or method takes an options object and then ignores it. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import * as nd from 'ndmask';
import * as arrow from 'ndmask/arrow';
import * as promises from 'ndmask/promises';
import { afterAll, describe, expect, test } from 'vitest';

import { ARGUMENT_LISTS, makers, SURFACE } from '../support/surface.js';

const { ma, recfunctions } = nd;

const folder = mkdtempSync(join(tmpdir(), 'ndmask-'));
afterAll(() => rmSync(folder, { recursive: true }));

const vector = () => nd.array([1, 0, 2, 1]);
const records = () => nd.zeros(2, { dtype: 'f4,f4' });
const fresh = () => join(folder, 'written');

function saved(write) {
  write(fresh());
  return fresh();
}

const npy = () => [saved((path) => nd.saveSync(`${path}.npy`, vector())) + '.npy'];
const writing = () => [fresh(), vector()];
const writingNamed = () => [fresh(), { a: vector() }];
const twoDTypes = () => ['f4', 'f8'];

/** Arguments for the functions that take none of the common lists, or must not be tried on them. */
const OWN_ARGUMENTS = [
  [/^(save|writeCsv)(Sync)?$/, writing],
  [/^save(z|zCompressed|Safetensors)(Sync)?$/, writingNamed],
  [/^(load|loadSync|readChunks)$/, npy],
  [/^loadSafetensors/, () => [saved((path) => nd.saveSafetensorsSync(path, { a: vector() }))]],
  [/^fromfile$/, () => [saved((path) => vector().tofile(path))]],
  [/^readCsv/, () => [saved((path) => nd.writeCsvSync(path, vector()))]],
  [/^ma\.dump(Sync)?$|\.tofile$/, () => [ma.array([1]), fresh()]],
  [/^ma\.load(Sync)?$/, () => [saved((path) => ma.dumpSync(vector(), path))]],
  [/^ma\.loads$/, () => [ma.dumps(vector())]],
  [/^setThreads$/, () => [nd.backend().threads]],
  [/^([gs]etPrintoptions|backend)$|^plain\.|^random\.(random|normal|uniform)$/, () => []],
  [/^Summary\./, () => [nd.summarize(vector()).toJSON()]],
  [/^ma\.(maskedObject|setFillValue)$|\.(fill|assign|filled)$/, () => [ma.array([1]), 1]],
  [/^\.view$/, () => [ma.array([1]), 'f8']],
  [/^(canCast|promoteTypes|issubdtype)$/, twoDTypes],
  [/^isdtype$/, () => ['f4', 'numeric']],
  [/^(dtype|constants|finfo|resultType|ma\.makeMaskDescr)$/, () => ['f4']],
  [/^iinfo$/, () => ['i4']],
  [/^recfunctions\.(getNames|getFieldstructure|flattenDescr)/, () => ['f4,f4']],
  [/^recfunctions\.requireFields$/, () => [records(), 'f4,f4']],
  [/^deserialize$/, () => [nd.serialize(vector())]],
  [/^errstate$/, () => [{}, () => 0]],
  [/^floatStatus$/, () => [() => 0]],
  [/frombuffer$/, () => [new ArrayBuffer(8)]],
  [/fromfunction$/, () => [(i) => i, [2]]],
  [/^fromBits$/, () => [nd.array([1], { dtype: 'u4' }), 'f4']],
  [/^ma\.fromflex$/, () => [ma.array([1]).toflex()]],
  [/^arrow\.fromArrow$/, () => [arrow.toArrow(vector())]],
  [/^arange$|^ma\.arange$|^slice$/, () => [0, 4, 2]],
  [/^random\.randint$/, () => [0, 4]],
  [/^\.item$/, () => [ma.array([1]), 0]],
  [/^\.setflags$/, () => [ma.array([1])]],
];

const COMMON_ARGUMENTS = [
  ...['f8', 'i4'].flatMap((dtype) =>
    ARGUMENT_LISTS.map((list) => () => list(makers(dtype, [1, 0, 2, 1], 0))),
  ),
  () => [2, 2],
  () => [[2, 2]],
];

function methodNames(object) {
  if (object === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([, { value }]) => typeof value === 'function')
    .map(([name]) => name);
  return [...own, ...methodNames(Object.getPrototypeOf(object))];
}

const MASKED_METHODS = methodNames(ma.MaskedArray.prototype).filter((name) =>
  SURFACE.has(`.${name}`),
);

const FUNCTIONS = [
  ...[...SURFACE].filter(([name]) => name[0] !== '.'),
  ...MASKED_METHODS.map((name) => [
    `.${name}`,
    (a, ...args) => ma.MaskedArray.prototype[name].apply(onlyMasked(a), args),
  ]),
  ...Object.entries(promises).map(([name, fn]) => [`promises.${name}`, fn]),
  ...Object.entries(arrow).map(([name, fn]) => [`arrow.${name}`, fn]),
  ['plain.tolist', (...args) => vector().tolist(...args)],
  ['plain.tobytes', (...args) => vector().tobytes(...args)],
  ['Summary.fromJSON', (...args) => nd.Summary.fromJSON(...args)],
];

/** Any number of arguments: an object among them is one more index, length or dtype, and no good. */
const VARIADIC = /^(broadcastShapes|ndindex|resultType|random\.randn?|\.get|\.index)$/;

/** Any number of arguments, of any type: an object is one more input, or goes to the callback. */
const OPEN_ENDED = /atleast\dd$|applyAlongAxis$/;

/** Objects other than arrays, and the arguments of those methods that need some. */
const OBJECTS = {
  Complex: [() => new nd.Complex(1, 2)],
  DType: [() => nd.dtype('f4'), { equals: ['f4'], newbyteorder: ['S'] }],
  Datetime64: [() => new nd.Datetime64('2020')],
  Timedelta64: [() => new nd.Timedelta64(1, 's')],
  LongDouble: [() => new nd.LongDouble(1)],
  RecordView: [() => records().get(0), { get: ['f0'], set: ['f0', 1] }],
  Summary: [() => nd.summarize(vector()), { field: ['f0'] }],
  Groups: [
    () => nd.groupBy([2, 0, 1]),
    Object.fromEntries(
      methodNames(nd.Groups.prototype).map((name) => [
        name,
        name === 'quantile' ? [[1, 2, 3], 0.5] : [[1, 2, 3]],
      ]),
    ),
  ],
  Slice: [() => nd.slice(1)],
  FlatView: [() => vector().flat, { get: [0], index: [':'], set: [0, 1] }],
  NDIterator: [() => nd.nditer(vector()), { set: [0, 1] }],
  finfo: [() => nd.finfo('f4')],
  iinfo: [() => nd.iinfo('i4')],
  maskedPrintOption: [() => ma.maskedPrintOption, { setDisplay: ['--'], enable: [true] }],
};

/** Methods that the language calls, and internal ones. */
const NOT_FOR_USERS = /^(constructor|toJSON|valueOf|next|return|with|resolve)$/;

const WITH_A_PEER = /^(add|subtract|multiply|divide|compare|equals|merge)$/;

const BOGUS = { bogus: 1 };
const REFUSED = 'ERR_NDMASK_OPTION';

function onlyMasked(a) {
  if (ma.isMaskedArray(a)) return a;
  throw new TypeError('not a masked array');
}

async function codeOf(fn, args) {
  try {
    await fn(...args);
    return 'accepted';
  } catch (error) {
    return error.code;
  }
}

/**
 * What `fn` does with an unknown option after the first list of arguments that it accepts. The
 * shortest start of that list comes first, and a longer one if the object took the place of an
 * optional parameter.
 */
async function outcomeWithBogus(fn, lists, least) {
  let outcome = 'takes none of the lists';
  for (const list of lists) {
    const { length } = list();
    for (let count = Math.min(least, length); count <= length; count++) {
      if ((await codeOf(fn, list().slice(0, count))) !== 'accepted') continue;
      outcome = await codeOf(fn, [...list().slice(0, count), BOGUS]);
      if (outcome === REFUSED || outcome === 'accepted') return outcome;
    }
  }
  return outcome;
}

describe('an unknown option', () => {
  test.each(FUNCTIONS.filter(([name]) => !OPEN_ENDED.test(name)))('%s', async (name, fn) => {
    const own = OWN_ARGUMENTS.find(([pattern]) => pattern.test(name))?.[1];
    const outcome = await (own
      ? outcomeWithBogus(fn, [own], Infinity)
      : outcomeWithBogus(fn, COMMON_ARGUMENTS, 1));
    expect(outcome).toMatch(VARIADIC.test(name) ? /^ERR_NDMASK_/ : REFUSED);
  });

  const methods = Object.entries(OBJECTS).flatMap(([type, [make, lists = {}]]) =>
    [...new Set(methodNames(make()))]
      .filter((name) => !NOT_FOR_USERS.test(name))
      .map((name) => [
        type,
        name,
        make,
        Object.hasOwn(lists, name) ? lists[name] : WITH_A_PEER.test(name) ? [make()] : [],
      ]),
  );

  test.each(methods)('%s.%s', async (_, name, make, args) => {
    expect(await codeOf((...all) => make()[name](...all), [...args, BOGUS])).toBe(REFUSED);
  });

  test('is named in the message, and nothing is written', () => {
    const a = vector();
    expect(() => a.fill(7, { where: [true] })).toThrow(
      "fill takes no options, got the option 'where'",
    );
    expect(a.tolist()).toEqual([1, 0, 2, 1]);
  });
});

test('a function without options is still a callback, and takes an empty object', () => {
  const list = [vector(), nd.zeros([2, 3])];
  expect(list.map(nd.shape)).toEqual([[4], [2, 3]]);
  expect(Array.from(list, nd.ndim)).toEqual([1, 2]);
  expect(list.map(ma.compressed).map(nd.ndim)).toEqual([1, 1]);
  expect(list.reduce(nd.union1d).tolist()).toEqual([0, 1, 2]);
  expect(['i1', 'u1', 'f2'].reduce(nd.promoteTypes).name).toBe('float32');
  expect([{ a: 'f4' }].map(recfunctions.getNames)).toEqual([['a']]);
  expect(nd.tile([1], 2, {}).tolist()).toEqual([1, 1]);
});

describe('putAlongAxis', () => {
  test.each([
    [1, [[1], [0]], [0, 9, 9, 0]],
    [{ axis: 1 }, [[1], [0]], [0, 9, 9, 0]],
    [0, [[1, 1]], [0, 0, 9, 9]],
    [-2, [[1, 1]], [0, 0, 9, 9]],
    [null, [3], [0, 0, 0, 9]],
  ])('takes the axis %j', (axis, indices, expected) => {
    const a = nd.zeros([2, 2]);
    nd.putAlongAxis(a, indices, 9, axis);
    expect(a.ravel().tolist()).toEqual(expected);
  });

  test.each([
    [[2], 'ERR_NDMASK_AXIS'],
    [['1'], 'ERR_NDMASK_ARGUMENT'],
    [[1, BOGUS], REFUSED],
  ])('refuses %j', async (rest, code) => {
    expect(await codeOf(nd.putAlongAxis, [nd.zeros([2, 2]), [[0]], 9, ...rest])).toBe(code);
  });
});
