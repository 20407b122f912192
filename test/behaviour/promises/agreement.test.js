/** A job gives what the synchronous function gives, at sizes that suspend it and sizes that do not. */
// oxlint-disable vitest/expect-expect -- expectResult makes the assertions.
import * as nd from 'ndmask';
import * as promises from 'ndmask/promises';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { COLUMNS, LARGE, readings, snapshotOf, withGaps } from './inputs.js';

const sync = { ...nd, astype: (a, ...rest) => nd.asanyarray(a).astype(...rest) };

async function outcomeOf(run) {
  try {
    return snapshotOf(await run());
  } catch (error) {
    return { error: error.name, code: error.code, message: error.message };
  }
}

/** `makeArgs` is called for each side, so that each has an `out` of its own. */
async function expectSame(name, makeArgs) {
  const expected = await outcomeOf(() => sync[name](...makeArgs()));
  expect(await outcomeOf(() => promises[name](...makeArgs())), name).toEqual(expected);
  return expected;
}

async function expectResult(name, makeArgs) {
  expect(await expectSame(name, makeArgs)).not.toHaveProperty('error');
}

function inResizable(a) {
  const bytes = a.tobytes();
  const buffer = new ArrayBuffer(bytes.length + 16, { maxByteLength: 2 * bytes.length + 16 });
  new Uint8Array(buffer, 16).set(bytes);
  return nd.frombuffer(buffer, { dtype: a.dtype, offset: 16 }).reshape(a.shape);
}

const REDUCTIONS =
  'sum prod mean var std min max ptp argmin argmax all any cumsum cumprod median sort argsort';
const RECORD = [
  ['id', '>u2'],
  ['level', '<f4'],
];

describe.each([
  ['small', 3 * COLUMNS],
  ['large', LARGE],
])('on %s arrays', (_, size) => {
  const plain = readings(size);
  const rows = plain.shape[0];
  const masked = withGaps(plain);
  const ids = nd.arange(0, size).remainder(60_000).reshape(plain.shape);

  test.each(REDUCTIONS.split(' '))('%s', async (name) => {
    await expectResult(name, () => [plain]);
    await expectResult(name, () => [masked, { axis: 0 }]);
    await expectResult(name, () => [inResizable(plain).index('::-1', '1:'), { axis: 1 }]);
    await expectResult(name, () => [inResizable(plain).index('::-1', '::3').T, { axis: 1 }]);
  });

  test('quantiles', async () => {
    const many = nd.linspace(0, 1, { num: 20 });
    await expectResult('quantile', () => [masked, 0.3]);
    await expectResult('quantile', () => [masked, many, { axis: 0 }]);
    await expectResult('percentile', () => [masked, [10, 90], { axis: 1, method: 'nearest' }]);
    await expectResult('quantile', () => [masked, 0.5, { weights: ids, method: 'inverted_cdf' }]);
  });

  test('summarize', async () => {
    const records = nd.pack({ id: ids, level: masked }, RECORD);
    for (const args of [[plain], [masked], [masked, { axis: 0 }], [records, { axis: 1 }]]) {
      const expected = JSON.stringify(nd.summarize(...args));
      expect(JSON.stringify(await promises.summarize(...args))).toBe(expected);
    }
  });

  test('products', async () => {
    await expectResult('dot', () => [masked.T, masked]);
    await expectResult('dot', () => [plain.ravel(), plain.ravel()]);
    await expectResult('dot', () => [masked, 2.5]);
    await expectResult('matmul', () => [masked, plain.index(0), { strict: true }]);
  });

  test('records', async () => {
    const padded = nd.dtype(RECORD, { align: true });
    await expectResult('pack', () => [{ id: withGaps(ids), level: plain }, padded]);
    const records = nd.pack({ id: ids, level: masked }, padded);
    await expectResult('unpack', () => [records]);
    await expectResult('sort', () => [records, { axis: 0, order: 'level' }]);
    await expectResult('astype', () => [records, RECORD]);
  });

  test('casts, text and times', async () => {
    const few = masked.index(':40');
    await expectResult('astype', () => [masked, 'bfloat16', { order: 'F' }]);
    await expectResult('astype', () => [few, 'U8']);
    await expectResult('sort', () => [few.astype('T'), { axis: 0, fillValue: '5' }]);
    await expectResult('median', () => [withGaps(ids).astype('i8').astype('m8[s]'), { axis: 0 }]);
    await expectResult('pack', () => [
      { name: few.astype('U4'), level: few },
      { name: 'S6', level: 'f2' },
    ]);
  });

  test('out is written and returned', async () => {
    const out = nd.ma.zeros([rows]);
    expect(await promises.mean(masked, { axis: 1, out })).toBe(out);
    const hard = () =>
      nd.ma.array(nd.zeros([rows]), { mask: plain.index(':', 0).less(0), hardMask: true });
    await expectResult('median', () => [masked, { axis: 1, out: hard() }]);
    await expectResult('cumsum', () => {
      const own = masked.copy();
      return [own, { axis: 0, out: own }];
    });
  });

  test('a resizable out keeps the bytes between its elements', async () => {
    const [mine, theirs] = [0, 1].map(() => inResizable(nd.full([rows, 2 * COLUMNS], 7.5)));
    const job = promises.cumsum(plain, { axis: 0, out: mine.index(':', '::2') });
    mine.set([0, 1], -1);
    await job;
    nd.cumsum(plain, { axis: 0, out: theirs.index(':', '::2') });
    theirs.set([0, 1], -1);
    expect(snapshotOf(mine)).toEqual(snapshotOf(theirs));
  });

  test('errors', async () => {
    const wide = ids.copy();
    wide.set([-1, -1], 70_000);
    const calls = [
      ['pack', { id: wide, level: plain }, RECORD],
      ['quantile', plain, [0.5, 2]],
      ['sum', plain, { axes: 0 }],
      ['sum', plain, 0],
      ['dot', plain, plain],
      ['mean', masked.index('0::5', 0), { keepdims: true, out: nd.zeros([1]) }],
      ['sort', nd.array([1, 'a'], { dtype: 'O' })],
    ];
    for (const [name, ...args] of calls)
      expect(await expectSame(name, () => args), name).toHaveProperty('code');
  });

  describe('errstate', () => {
    const wild = plain.multiply(1e300);
    wild.set([0, 0], 1e-300);
    const calls = [
      ['astype', wild, 'f2'],
      ['var', wild, { axis: 0 }],
      ['dot', wild.T, wild],
      ['sum', wild, { dtype: 'f4' }],
    ];

    test.each(calls)('calls each handler of %s once', async (name, ...args) => {
      const heard = async (functions) => {
        const flags = [];
        // The handler computes too, which must happen outside the job.
        const all = (...flag) => flags.push([...flag, plain.max()]);
        await nd.errstate({ all }, () => functions[name](...args));
        return flags;
      };
      const expected = await heard(sync);
      expect(expected).not.toEqual([]);
      expect(await heard(promises)).toEqual(expected);
      const { flags } = await nd.floatStatus(() => promises[name](...args));
      expect(flags).toEqual(nd.floatStatus(() => sync[name](...args)).flags);
    });

    test('raises before out is written, and only in its own scope', async () => {
      const out = nd.zeros([COLUMNS]);
      const raising = nd.errstate({ over: 'raise' }, () => promises.var(wild, { axis: 0, out }));
      const quiet = promises.var(wild);
      await expect(raising).rejects.toThrow(coded(RangeError, 'FLOAT', 'overflow'));
      expect(await quiet).toBe(Infinity);
      expect(out.any()).toBe(false);
    });
  });

  test('a subclass carries through, even if its hook reads the result and catches all', async () => {
    class Peeking extends nd.NDArray {
      arrayFinalize() {
        try {
          this.last = this.item(-1);
        } catch {
          this.last = null;
        }
      }
    }
    const sorted = await promises.sort(plain.ravel().view(Peeking));
    expect(sorted).toBeInstanceOf(Peeking);
    expect(sorted.last).toBe(plain.max());
  });

  test('lists and options are read at the call', async () => {
    const [q, options] = [[0.25, 0.75], { axis: [0], keepdims: true }];
    const expected = snapshotOf(nd.quantile(masked, q, options));
    const job = promises.quantile(masked, q, options);
    q.push(7);
    options.axis[0] = 1;
    options.keepdims = false;
    expect(snapshotOf(await job)).toEqual(expected);
  });

  test('a mask that comes into being meanwhile does not upset a job', async () => {
    const late = nd.ma.array(plain, { copy: true });
    const job = promises.quantile(late, 0.5);
    late.set([0, 0], nd.ma.masked);
    expect([nd.quantile(plain, 0.5), nd.quantile(late, 0.5)]).toContain(await job);
  });
});

test('large results that start as zeros do so in a job', async () => {
  const size = 1 << 18;
  const tall = nd.broadcastTo(nd.array([[1.5]], { dtype: 'f4' }), [size, 1]);
  const padded = nd.dtype({ names: ['x'], formats: ['f4'], itemsize: 16 });
  for (let i = 0; i < 4; i++) nd.full([2 * size], Math.PI);
  await expectResult('pack', () => [{ x: tall }, padded]);
});

test('pack takes lists of records, and reads them at the call', async () => {
  const dtype = { x: 'i4', y: 'f4' };
  for (const rows of [[{ x: 1, y: 2 }], [[1, 2]], [{ x: 1, y: null }], []])
    await expectResult('pack', () => [rows, dtype]);
  const out = nd.zeros(1, { dtype });
  const aborted = promises.pack([[1, 2]], dtype, { out, signal: AbortSignal.abort() });
  await expect(aborted).rejects.toHaveProperty('name', 'AbortError');
  expect(out.tolist()).toEqual([{ x: 0, y: 0 }]);
  const row = { x: 1, y: 2 };
  const job = promises.pack(
    Array.from({ length: 2 ** 20 }, () => row),
    dtype,
  );
  row.x = 5;
  expect((await job).field('x').max()).toBe(1);
});

test('a list serves for any array', async () => {
  for (const name of ['dot', 'matmul', 'quantile', 'percentile'])
    await expectResult(name, () => [
      [1, 2],
      [0.5, 1],
    ]);
  await expectResult('astype', () => [[1, 2], [['x', 'i4']]]);
});
