/** The record of the benchmark, and columns for it that numpy_records.py computes too. */
import { asarray, dtype } from 'ndmask';

export const FORMATS = '<i8,<f4,>f4,<f8,u1,>u2';
export const RECORD = dtype(FORMATS);

/** In memory that ndmask allocates, which has huge pages advised as NumPy's has. */
export function makeColumns(rows) {
  const column = (Type, valueAt) => asarray(new Type(rows).map((_, i) => valueAt(i))).copy();
  return {
    f0: column(BigInt64Array, (i) => BigInt(i) * 1_000_003n),
    f1: column(Float32Array, (i) => i / 8),
    f2: column(Float32Array, (i) => i / 3),
    f3: column(Float64Array, (i) => i / 7),
    f4: column(Uint8Array, (i) => i % 251),
    f5: column(Uint16Array, (i) => i % 65_521),
  };
}
