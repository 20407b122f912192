/** Every public function, method and getter, with many ways to call each on masked arrays. */
import * as nd from 'ndmask';

const { ma } = nd;

function functionsOf(prefix, namespace) {
  const isFunction = ([name, value]) => typeof value === 'function' && !/^[A-Z]/.test(name);
  return Object.entries(namespace)
    .filter(isFunction)
    .map(([name, fn]) => [prefix + name, fn]);
}

function membersOf(prototype) {
  if (prototype === Object.prototype) return [];
  const members = Object.getOwnPropertyNames(prototype).map((name) => [
    `.${name}`,
    (a, ...args) => (typeof a[name] === 'function' ? a[name](...args) : a[name]),
  ]);
  return [...members, ...membersOf(Object.getPrototypeOf(prototype))];
}

function seeded(fn) {
  return (...args) => {
    nd.random.seed(0);
    return fn(...args);
  };
}

/** Each statistic of groups, as a function of the array. */
function statisticsOfGroups() {
  const names = Object.getOwnPropertyNames(nd.Groups.prototype);
  return names
    .filter((name) => name !== 'constructor')
    .map((name) => {
      const keys = name === 'expand' ? [3, 0, 1, 2, 0] : [1, 0, 1, 1];
      const call = (a, ...rest) => nd.groupBy(keys)[name](a, ...rest);
      return [`Groups.${name}`, call];
    });
}

/** Each statistic of the object that `make` gives, as a function of one array. */
function statisticsOf(name, make) {
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(make([0])));
  return methods
    .filter((method) => method !== 'constructor')
    .map((method) => [`${name}().${method}`, (a, ...args) => make(a)[method](...args)]);
}

/** Members that the declarations leave out. */
const INTERNAL =
  /^\.(constructor|operand|target|viewing|locked|inherit|derive|restartedWith|fillView|configure|arrayFinalize|-?\d+)$/;

export const SURFACE = new Map(
  [
    ...functionsOf('', nd),
    ...['ma', 'rec', 'recfunctions'].flatMap((name) => functionsOf(`${name}.`, nd[name])),
    ...functionsOf('random.', nd.random).map(([name, fn]) => [name, seeded(fn)]),
    ...statisticsOfGroups(),
    ...statisticsOf('rolling', (a) => nd.rolling(a, 3)),
    ...statisticsOf('ewm', (a) => nd.ewm(a, { alpha: 0.5 })),
    ...membersOf(ma.MaskedArray.prototype),
  ].filter(([name]) => !INTERNAL.test(name)),
);

const reduceLine = (line) => line.sum();
const reduceAxis = (a, axis) => a.sum({ axis });

/**
 * Argument lists, from makers of masked arrays: `v` a vector of 4, `m` a 4 x 4 matrix, `r` a vector
 * of records and `s` an array of no axes. A function throws on most of them, and must take some.
 */
export const ARGUMENT_LISTS = [
  ({ v }) => [v()],
  ({ m }) => [m()],
  ({ s }) => [s()],
  ({ r }) => [r()],
  ({ v }) => [v(), v()],
  ({ m, v }) => [m(), v()],
  ({ m }) => [m(), m()],
  ({ r }) => [r(), r()],
  ({ v }) => [v(), 1],
  ({ m }) => [m(), 2],
  ({ v }) => [v(), 0.5],
  ({ v }) => [[1, 0, 2, 1], v()],
  ({ m }) => [m(), [1, 0]],
  ({ m }) => [m(), [4, 4]],
  ({ m }) => [m(), 0, 1],
  ({ m }) => [m(), { axis: 0 }],
  ({ m }) => [m(), { axis: 1 }],
  ({ v }) => [v(), { weights: v() }],
  ({ v }) => [v(), { by: v() }],
  ({ v }) => [4, v()],
  ({ v }) => [{ low: v(), high: 9 }],
  ({ v }) => [{ loc: v() }],
  ({ m, v }) => [m(), [0], v()],
  ({ m }) => [m(), 'f4'],
  ({ v }) => [v(), 'U'],
  ({ m }) => [m().reshape([2, 2, 4]), 2],
  ({ v }) => [[v(), v()]],
  ({ v }) => [v(), v(), v()],
  ({ v }) => [v(), v(), 1],
  ({ v }) => [v(), [0, 1, 2, 3], v()],
  ({ v }) => [v(), [v(), v(), v()]],
  ({ m }) => [reduceLine, 0, m()],
  ({ m }) => [reduceAxis, m(), [0]],
  ({ v }) => [{ x: v() }, { x: 'f4' }],
  ({ r }) => [r(), 'f0'],
  ({ r }) => [r(), ['f1']],
  ({ r }) => [r(), { f0: 'x' }],
  ({ r, v }) => [r(), 'x', v()],
  ({ r }) => ['f0', r(), r(), { jointype: 'outer' }],
  ({ r }) => ['f0', r(), r(), { jointype: 'outer', sort: false }],
  ({ v }) => [v(), { bins: 'auto' }],
  ({ v }) => [v(), { weights: v() }],
  ({ r }) => [(rows, along) => rows.sum(along), r()],
  ({ v }) => ['x / y + mean(x * 2)', { x: v(), y: v() }],
  ({ v }) => [v(), { alpha: 0.5 }],
  ({ m }) => [m(), 'f4', { scale: 2, missing: -99 }],
  ({ m }) => [m(), { scale: 2, offset: 1, missing: 1, validRange: [0, 3] }],
  ({ m }) => [m(), { by: [0, 1, 0, 0] }],
  ({ m }) => [[0, 1, 2, 4], m(), 1, { independent: true }],
  ({ m, v }) => [v(), m(), 1, { independent: true, w: v() }],
  ({ v }) => [v(), v(), v(), { period: 5 }],
];

/** Makers of arrays of `dtype` that hold `hidden` under their masks, and otherwise `values` in turn. */
export function makers(dtype, values, hidden) {
  let next = 0;
  const make = (length) => {
    const cells = Array.from({ length }, () => values[next++ % values.length]);
    const data = nd.array(
      cells.map((cell) => cell ?? hidden),
      { dtype },
    );
    return ma.array(data, { mask: cells.map((cell) => cell === null) });
  };
  const r = () => {
    const [fields, records] = [
      [make(4), make(4)],
      ma.zeros(4, {
        dtype: [
          ['f0', dtype],
          ['f1', dtype],
        ],
      }),
    ];
    fields.forEach((column, i) => {
      const field = records.field(`f${i}`).assign(column.data);
      field.mask = column.mask;
    });
    return records;
  };
  return { v: () => make(4), m: () => make(16).reshape([4, 4]), s: () => make(1).reshape([]), r };
}

/** The result of a call, or the error it throws. */
export function outcomeOf(fn, args) {
  try {
    return fn(...args);
  } catch (error) {
    return error;
  }
}
