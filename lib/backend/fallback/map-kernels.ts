/** The elementwise operations, each as a function of single values. */
import type { MapKernel } from '../map-kernel.js';
import { ARITHMETIC_KERNELS } from './maps/arithmetic.js';
import { FLOAT_PART_KERNELS } from './maps/float-parts.js';
import type { KernelTable } from './maps/kernel.js';
import { BIT_KERNELS, LOGIC_KERNELS } from './maps/logic.js';
import { ROUNDING_KERNELS } from './maps/rounding.js';
import { TRANSCENDENTAL_KERNELS } from './maps/transcendental.js';

export const MAP_KERNELS: KernelTable<MapKernel> = {
  ...ARITHMETIC_KERNELS,
  ...TRANSCENDENTAL_KERNELS,
  ...ROUNDING_KERNELS,
  ...LOGIC_KERNELS,
  ...BIT_KERNELS,
  ...FLOAT_PART_KERNELS,
};
