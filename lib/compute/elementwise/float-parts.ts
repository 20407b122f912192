/** Taking floats apart and putting them together. */
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { type Argument, isWeak, operandIn, weakKindOf } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { Operand } from '../../operand/operand.js';
import { typeError } from '../../support/errors.js';
import { chooseLoop, type UfuncSettings } from './apply.js';
import { onRealFloats } from './loops.js';
import { runLoop } from './run.js';

export function ldexp(x: Argument, exponent: Argument, settings: UfuncSettings): Operand {
  const isWhole = isWeak(exponent)
    ? weakKindOf(exponent) === 'i'
    : 'biu'.includes(exponent.dtype.kind);
  if (!isWhole)
    throw typeError(
      'DTYPE',
      'the exponent of ldexp must be an integer, or an array of an integer dtype',
    );
  const { kernel, result } = chooseLoop('ldexp', onRealFloats('ldexp'), [x], settings);
  // A narrow float cannot hold every exponent. The wide result is exact, so it still rounds once.
  const dtype = result.type.id === 'longdouble' ? result : NUMERIC.float64;
  const given = operandIn(result, x);
  const inputs = [settings.dtype ? cast(given, result) : given, operandIn(dtype, exponent)];
  return runLoop(
    'ldexp',
    { rounds: true, underflows: 'unlessExact' },
    { kernel, dtype, result },
    inputs,
    settings,
  );
}

const WORDS: Readonly<Partial<Record<number, DType>>> = {
  1: NUMERIC.uint8,
  2: NUMERIC.uint16,
  4: NUMERIC.uint32,
  8: NUMERIC.uint64,
};

/** The unsigned integer dtype that has the size of a real float dtype. */
export function wordFor(name: string, dtype: DType): DType {
  const word = dtype.kind === 'f' ? WORDS[dtype.itemsize] : undefined;
  if (word) return word;
  const remedy =
    dtype.kind === 'f' ? '; no integer dtype is that wide, so pass one element at a time' : '';
  throw typeError(
    'DTYPE',
    `${name} needs a real float of up to 64 bits, got ${dtype.toString()}${remedy}`,
  );
}

/** A copy of `operand` as elements of `as`, whose bits are then read as elements of `to`. */
export function reinterpreted(operand: Operand, as: DType, to: DType): Operand {
  const { data, mask } = cast(operand, as);
  return new Operand(data.withDType(to), mask);
}
