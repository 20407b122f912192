/** What an elementwise kernel is here, and how one is put together from its kinds of number. */
import { type DType, isInexact } from '../../../dtype/dtype.js';
import type { Complex, Real } from '../../../scalar/complex.js';
import type { Numeric } from '../../../scalar/numeric-codec.js';
import type { Arithmetic, RealArithmetic } from '../arithmetic.js';

export type Kernel<T = Numeric> = (a: T, b: T, c: T, d: T) => T | boolean;

/** `dtype` is the one that the caller asked for, which may be narrower than the arithmetic's. */
export type KernelMaker = (math: Arithmetic, dtype: DType) => Kernel;

/** For integers, which arrive as 64 bits. A result is wrapped when it is stored. */
export function onIntegers(apply: Kernel<bigint>): KernelMaker {
  return ({ dtype }) => {
    const wrap = (n: bigint): bigint =>
      dtype.kind === 'u' ? BigInt.asUintN(64, n) : BigInt.asIntN(64, n);
    return ((a, b, c, d) => wrap(apply(a, b, c, d) as bigint)) satisfies Kernel<bigint> as Kernel;
  };
}

export function onReals(make: (math: RealArithmetic, dtype: DType) => Kernel<Real>): KernelMaker {
  return (math, dtype) => make(math as RealArithmetic, dtype) as Kernel;
}

/** `make` gets the arithmetic of the parts. */
export function onComplexes(make: (real: RealArithmetic) => Kernel<Complex<Real>>): KernelMaker {
  return ({ parts }) => make(parts as RealArithmetic) as Kernel;
}

/** A kind that is left out is one that the kernel is never asked for. */
export function byKind(makers: {
  readonly integer?: KernelMaker;
  readonly real: KernelMaker;
  readonly complex?: KernelMaker;
}): KernelMaker {
  const { real, integer = real, complex = real } = makers;
  return (math, dtype) => (math.parts ? complex : isInexact(dtype) ? real : integer)(math, dtype);
}
