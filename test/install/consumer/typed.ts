import { ma, type MaskedArray } from 'ndmask';
import { toArrow } from 'ndmask/arrow';
import { sort } from 'ndmask/promises';

const readings = ma.array([2, null, 1], { dtype: 'f4' });
export const sorted: Promise<MaskedArray<'float32'>> = sort(readings);
// @ts-expect-error Fails only if the entry has its types.
export const vector: string = toArrow(readings);
// @ts-expect-error The dtype is known.
export const integers: MaskedArray<'int8'> = readings;
