/** The same values in memory of many layouts, none of which may change a result. */
import { frombuffer, ma, NDArray } from 'ndmask';

const every = (shape, item) => shape.map(() => item);
const zeros = (shape, dtype, options) => new NDArray(shape, { dtype, ...options });

/** Each gives an array of zeros with the given shape, and the given dtype or its byte-swapped twin. */
export const LAYOUTS = {
  packed: zeros,
  fortran: (shape, dtype) => zeros(shape, dtype, { order: 'F' }),
  reversed: (shape, dtype) => zeros(shape, dtype).index(...every(shape, '::-1')),
  stepped: (shape, dtype) =>
    zeros(
      shape.map((extent) => 2 * extent + 1),
      dtype,
    ).index(...every(shape, '1::2')),
  unaligned(shape, dtype) {
    const packed = zeros(shape, dtype);
    if (dtype.hasobject || dtype.itemsize === 0) return packed;
    return frombuffer(new ArrayBuffer(packed.nbytes + 1), { dtype, offset: 1 }).reshape(shape);
  },
  swapped: (shape, dtype) =>
    zeros(shape, dtype.names || dtype.hasobject ? dtype : dtype.newbyteorder()),
};

/** A copy of a plain or masked array in one of the layouts. */
export function inLayout(array, layout) {
  const isMasked = array instanceof ma.MaskedArray;
  const data = LAYOUTS[layout](array.shape, array.dtype).assign(isMasked ? array.data : array);
  return isMasked ? ma.array(data, { mask: array.mask && array.mask.copy() }) : data;
}
