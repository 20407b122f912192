import { array, ma } from 'ndmask';

export const rows = (a) => a.tolist().map((row) => Object.values(row));
export const table = (spec, ...values) => array(values, { dtype: spec });
export const holey = () =>
  ma.array(
    [
      [1, null],
      [null, 2.5],
    ],
    { dtype: { a: 'i4', b: 'f8' }, fillValue: [-7, -8] },
  );
