/** ndmask, through its public interface with all its checks. */
import * as nd from 'ndmask';

import { chosenBackend } from '#internals';
import { readJson } from '../../../scripts/support/project.js';
import { each, load, serve } from './host.js';
import { listsOf, toObjects } from './record-loops.js';

const { ma } = nd;

const VIEWS = {
  whole: (a) => a,
  transposed: (a) => a.transpose(),
  stepped: (a) => a.index(':', '::2'),
};

function loadArrays({ data, mask, shape, view = 'whole', rows = shape[0] }) {
  const all = ma.array(load(data), { mask: load(mask) });
  const flat = rows === shape[0] ? all : all.index(`:${(all.size / shape[0]) * rows}`).copy();
  const lay = (values) => VIEWS[view](values.reshape(shape.with(0, rows)));
  return { a: lay(flat), b: lay(flat.index('::-1').copy()) };
}

/** An integer below `count` for each element, from its low digits. python/host.py has the same. */
const keysOf = ({ data }, count) => data.multiply(1e6).astype('i4').remainder(count);

const STEPS = {
  ratio: (a, b) => a.subtract(b).divide(a.add(b)),
  polynomial: (a, b) => a.multiply(b).add(a).multiply(a).subtract(b.multiply(3)).add(1),
  rmse: (a, b) => Math.sqrt(a.subtract(b).power(2).mean()),
  calibrate: (a) => a.multiply(0.01).add(273.15).mean(),
};

const operations = {
  ...each(Object.keys(STEPS), (name, { a, b }, { formula, inSteps }) =>
    inSteps ? () => STEPS[name](a, b) : () => nd.evaluate(formula, { a, b }),
  ),
  ...each(['sum', 'mean', 'min', 'max', 'argmax', 'var', 'std'], (name, { a }, { axis }) =>
    axis === null ? () => a[name]() : () => a[name]({ axis }),
  ),
  median: ({ a }, { axis }) => (axis === null ? () => ma.median(a) : () => ma.median(a, { axis })),
  quantile:
    ({ a }, { q }) =>
    () =>
      nd.quantile(a, q),
  sort:
    ({ a }) =>
    () =>
      ma.sort(a, { axis: null }),
  ...each(
    ['add', 'divide'],
    (name, { a, b }) =>
      () =>
        ma[name](a, b),
  ),
  ...each(['addOut', 'divideOut'], (name, { a, b }) => {
    const [apply, out] = [ma[name.replace('Out', '')], a.copy()];
    return () => apply(a, b, { out });
  }),
  maskedInvalid({ a }) {
    const data = a.dtype.kind === 'f' ? a.filled(NaN) : a.data;
    return () => ma.maskedInvalid(data);
  },
  filled:
    ({ a }, { fill }) =>
    () =>
      a.filled(fill),
  compressed:
    ({ a }) =>
    () =>
      a.compressed(),
  plainCopy:
    ({ a: { data } }) =>
    () =>
      data.copy(),
  groupMean({ a }, { groups }) {
    const keys = keysOf(a, groups);
    return () => nd.groupBy(keys).mean(a);
  },
  groupStd({ a }, { groups }) {
    const keys = keysOf(a, groups);
    return () => nd.groupBy(keys).std(a, { ddof: 1 });
  },
  resample({ a }) {
    const times = keysOf(a, 200).astype('i8').cumsum().astype('M8[ms]');
    return () => nd.groupBy(times, { every: '1m' }).mean(a);
  },
  rollingMean:
    ({ a }, { window }) =>
    () =>
      nd.rolling(a, window).mean(),
  rollingMedian:
    ({ a }, { window }) =>
    () =>
      nd.rolling(a, window).median(),
  ffill:
    ({ a }) =>
    () =>
      ma.ffill(a),
  astype:
    ({ a: { data } }, { to }) =>
    () =>
      data.astype(to),
  pack({ records }) {
    const columns = nd.unpack(records);
    return () => nd.pack(columns, records.dtype);
  },
  unpack:
    ({ records }) =>
    () =>
      nd.unpack(records),
  fieldMean({ records, mask }) {
    const masked = ma.array(records, { mask });
    return () => masked.field('f3').mean();
  },
  readCsv: (path) => () => nd.readCsvSync(path),
  fromObjects({ records }) {
    // Object literals, as the loop gets. The engine holds their numbers in another way than tolist's.
    const objects = toObjects(new DataView(records.tobytes().buffer));
    return () => nd.array(objects, { dtype: records.dtype });
  },
  toObjects:
    ({ records }) =>
    () =>
      records.tolist(),
  fromNumbers({ records }) {
    const numbers = records.field('f3').tolist();
    return () => nd.array(numbers);
  },
  toNumbers({ records }) {
    const column = records.field('f3').copy();
    return () => column.tolist();
  },
};

function toLists(result) {
  if (!result.dtype) {
    return result.f0?.dtype ? Object.values(result).flatMap(toLists) : listsOf(result);
  }
  const { names } = result.dtype;
  if (!names) return [ma.filled(result.astype('f8'), NaN).ravel().toTypedArray()];
  if (result instanceof nd.NDArray) return [result.tobytes()];
  const columns = names.map((name) => result.field(name));
  return toLists(ma.columnStack(columns));
}

const { name, simd, threads } = nd.backend();

await serve({
  description: `ndmask ${readJson('package.json').version} (${name}, SIMD ${simd ?? 'none'}, threads ${threads})`,
  loaders: {
    array: loadArrays,
    records: ({ data, mask }) => ({ records: load(data), mask: load(mask) }),
    csv: ({ data }) => data,
  },
  operations,
  toLists,
  dropSpare: () => chosenBackend().addon?.recycler?.clear(),
  bytesOf: (result) => (result.nbytes ?? 0) + (result.mask?.nbytes ?? 0),
});
