import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

import * as nd from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { inLayout, LAYOUTS } from '../../support/layouts.js';

const { arange, array, deserialize, dtype, ma, serialize, toShared, zeros } = nd;

function posted(a, options) {
  const message = serialize(a, options);
  return deserialize(structuredClone(message, { transfer: message.transferList }));
}

describe('a round trip', () => {
  const dtypes = ['?', 'i2', 'u8', 'bfloat16', 'g', 'c8', 'S3', 'U3', 'T', 'O', 'm8[5s]', 'i1,>f8'];
  test.each(dtypes)('keeps masked %s in every layout', (type) => {
    const a = ma.array(arange(6).astype('i4').astype(type), { mask: [0, 1, 0, 0, 0, 1] });
    for (const layout of Object.keys(LAYOUTS)) {
      for (const transfer of [false, true]) {
        const sent = inLayout(a.reshape([2, 3]), layout);
        const [expected, { dtype: own }] = [String(sent) + String(sent.fillValue), sent];
        const got = posted(sent, { transfer });
        expect(got.dtype.equals(own)).toBe(true);
        expect(String(got) + String(got.fillValue)).toBe(expected);
      }
    }
  });

  test('keeps titles, alignment, metadata, the fill value and hardness', () => {
    const x = dtype('>f8', { metadata: { unit: 'K' } });
    const type = dtype(
      [
        [['Flag', 'on'], '?'],
        ['x', x, [2]],
        ['note', 'T'],
      ],
      { align: true },
    );
    const fillValue = [true, [1, 2], 'none'];
    const got = posted(ma.array(zeros([], { dtype: type }), { fillValue, hardMask: true }));
    expect([got.dtype.equals(type), got.dtype.isalignedstruct, got.hardmask]).toEqual([
      true,
      true,
      true,
    ]);
    expect(got.dtype.fields.x.dtype.base.metadata).toEqual({ unit: 'K' });
    expect(got.fillValue.tolist()).toEqual({ on: true, x: [1, 2], note: 'none' });
  });

  test('keeps scalars among objects', () => {
    const values = [new nd.Complex(1, 2), new nd.Datetime64('2020-01-02'), { scalar: 1 }, null];
    const a = zeros(4, { dtype: 'O' });
    a.assign(array(values, { dtype: 'O' }));
    expect(posted(a).tolist()).toStrictEqual(a.tolist());
  });
});

describe('buffers', () => {
  test('are given up only on request', () => {
    const a = arange(6).reshape([2, 3]).index('::-1').T;
    posted(a);
    expect(a.sum()).toBe(15);
    expect(posted(a, { transfer: true }).strides).toEqual([8, -24]);
    expect(() => a.sum()).toThrow(coded(RangeError, 'BUFFER'));
  });

  test('that hold more than the array are neither given up nor shown', () => {
    const records = array(
      [
        [1, 7],
        [2, 7],
      ],
      { dtype: 'u1,u1' },
    );
    const sent = (a) => [...new Uint8Array(serialize(a, { transfer: true }).transferList[0])];
    expect(sent(records.fields(['f0']))).toEqual([1, 0, 2, 0]);
    expect(sent(records.index('1:'))).toEqual([2, 7]);
    expect(sent(Buffer.from('ab'))).toEqual([97, 98]);
  });

  test('in shared memory are written by a worker', async () => {
    const a = toShared(ma.array([1, 2, 3])).shrinkMask();
    const code = `
      const { workerData } = require('node:worker_threads');
      import('ndmask').then(({ deserialize }) => deserialize(workerData).assign([null, 9]));`;
    await once(new Worker(code, { eval: true, workerData: serialize(a.index('1:')) }), 'exit');
    expect(a.tolist()).toEqual([1, null, 9]);
  });
});

test('deserialize refuses a damaged message', () => {
  const good = serialize(ma.array([1, null]));
  const cycle = { shape: [1], metadata: null };
  cycle.base = cycle;
  const data = [
    { shape: [3] },
    { strides: [-8] },
    { strides: [] },
    { offset: 1 },
    { buffer: [1, 2] },
    { dtype: cycle },
    { dtype: { code: 'O', metadata: null } },
  ].map((change) => ({ ...good, data: { ...good.data, ...change } }));
  const masking = [{ mask: good.data }, { mask: serialize([true]).data }, { fill: good.data }].map(
    (change) => ({ ...good, masking: { ...good.masking, ...change } }),
  );
  const others = [null, { ...good, version: 2 }, JSON.parse(JSON.stringify(good))];
  for (const bad of [...data, ...masking, ...others])
    expect(() => deserialize(bad)).toThrow(coded(RangeError, 'VALUE'));
});
