import { dtype, ma, mean, recfunctions as rf, zeros } from 'ndmask';
import { describe, expect, test } from 'vitest';

import { coded } from '../../support/errors.js';
import { holey, table } from './support.js';

describe('between records and rows', () => {
  const xyz = () => table({ x: 'f4', y: 'f4', z: 'f4', w: 'f4' }, [1, 2, 3, 4]);

  test.each([
    [['x', 'z'], [1, 3], true],
    [['z', 'y', 'x'], [3, 2, 1], true],
    [['y'], [2], true],
    [['x', 'y', 'w'], [1, 2, 4], false],
  ])('fields %j', (names, want, isView) => {
    const a = xyz();
    const values = rf.structuredToUnstructured(a.fields(names));
    expect([values.tolist(), values.base === a]).toEqual([[want], isView]);
    expect(rf.structuredToUnstructured(a.fields(names), { copy: true }).base).toBe(null);
  });

  test('rows are viewed as records where the layout allows', () => {
    const a = zeros([2, 2]);
    expect(rf.unstructuredToStructured(a).base).toBe(a);
    expect(rf.unstructuredToStructured(a, { copy: true }).base).toBe(null);
    expect(rf.unstructuredToStructured(a.T).base).toBe(null);
  });

  test.each([
    [[['p', dtype('u1,f8', { align: true }), [2]]], [1, 2, null, 4]],
    [[['p', [['i2', [2]], [2]]]], [1, null, 3, 4]],
    [
      [
        ['none', 'f4', [0]],
        ['x', 'f4'],
      ],
      [1],
    ],
    ['O,O', ['a', null]],
    ['U1,U3', ['a', 'abc']],
  ])('values and masks go there and back: %j', (spec, row) => {
    const records = rf.unstructuredToStructured(ma.array([row, row]), { dtype: spec });
    expect(rf.structuredToUnstructured(records).tolist()).toEqual([row, row]);
  });

  test('records may have no fields', () => {
    const records = rf.unstructuredToStructured(zeros([3, 0]));
    expect(rf.structuredToUnstructured(records, { dtype: 'i4' }).shape).toEqual([3, 0]);
    expect(() => rf.structuredToUnstructured(records)).toThrow(coded(RangeError, 'DTYPE'));
  });

  test('applyAlongFields skips masked fields', () => {
    expect(rf.applyAlongFields(mean, holey()).tolist()).toEqual([1, 2.5]);
  });
});
