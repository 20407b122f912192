/** The elementwise functions and kernels, a row each. cpp/kernels has a kernel of each name. */
import type { DType } from '../../../dtype/dtype.js';
import type { Arithmetic } from '../arithmetic.js';
import { ARITHMETIC_ROWS } from './arithmetic.js';
import { FLOAT_PART_ROWS } from './float-parts.js';
import type { Kernel, KernelMaker } from './kernel.js';
import { BIT_ROWS, LOGIC_ROWS } from './logic.js';
import { ROUNDING_ROWS } from './rounding.js';
import type { Row } from './rows.js';
import { TRANSCENDENTAL_ROWS } from './transcendental.js';

export const MAPS = {
  ...ARITHMETIC_ROWS,
  ...TRANSCENDENTAL_ROWS,
  ...ROUNDING_ROWS,
  ...LOGIC_ROWS,
  ...BIT_ROWS,
  ...FLOAT_PART_ROWS,
};

export type MapKernel = keyof typeof MAPS;

/** The rows that are public functions. */
export type UfuncName = {
  [Name in MapKernel]: (typeof MAPS)[Name]['rule'] extends null ? never : Name;
}[MapKernel];

/** The name under which the backends have the kernel of a row. */
export function kernelOf(name: MapKernel): MapKernel {
  const { kernel }: Row = MAPS[name];
  return typeof kernel === 'string' ? (kernel as MapKernel) : name;
}

/** @internal The kernel of a row, as a function of single values. */
export function functionOf(name: MapKernel, math: Arithmetic, dtype: DType): Kernel {
  return (MAPS[kernelOf(name)].kernel as KernelMaker)(math, dtype);
}
