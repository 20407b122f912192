/** Lets the addon pick whole rows, where it would otherwise look up each of their elements. */
import { rawBytes } from '../dtype/dtype.js';
import type { View } from '../memory/view.js';
import { upTo } from '../support/shape.js';
import type { PickRequest } from './types.js';

/** Joins into one item those inner axes that are packed on both sides and change no index. */
export function withWholeRows(request: PickRequest): PickRequest {
  const { array, indices, items } = request;
  if (array.dtype.swapped !== items.dtype.swapped) return request;
  let [outer, rowBytes] = [items.ndim, items.dtype.itemsize];
  const joins = (axis: number): boolean =>
    items.shape[axis] === 1 ||
    (items.strides[axis] === rowBytes &&
      array.strides[axis] === rowBytes &&
      indices.every(({ strides }) => strides[axis] === 0));
  while (outer > 0 && joins(outer - 1)) rowBytes *= items.shape[--outer];
  if (rowBytes === items.dtype.itemsize) return request;

  const row = rawBytes(rowBytes);
  const outside = (view: View): View =>
    view.withAxes(upTo(view.ndim).toSpliced(outer, items.ndim - outer));
  return {
    array: outside(array).withDType(row),
    indices: indices.map(outside),
    items: outside(items).withDType(row),
  };
}
