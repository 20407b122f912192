/** The elementwise functions as their rows define them, with the few steps that no row can state. */
import type { Traits, Unbounded } from '../../backend/fallback/maps/rows.js';
import { MAPS, type UfuncName } from '../../backend/fallback/maps/table.js';
import { integerRange, promote } from '../../dtype/casting.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { flagView, scalarView } from '../../operand/allocate.js';
import type { Argument } from '../../operand/arguments.js';
import { isNegative } from '../../operand/integers.js';
import { both, either, not, test } from '../../operand/kernels.js';
import { Complex } from '../../scalar/complex.js';
import { type Loop, type LoopRule, loopRule, type Restated } from './loops.js';
import { complexMagnitude, simplePower } from './restate.js';
import type { Behaviour } from './run.js';

export interface Ufunc extends Behaviour {
  readonly loop: LoopRule;
  readonly swapsInputs?: boolean;
  /** Whether it orders or equates its inputs, so that integers of any size must compare exactly. */
  readonly compares: boolean;
  readonly unbounded?: Unbounded;
  /** Null leaves the call as it is. */
  readonly restate?: (loop: Loop, args: readonly Argument[]) => Restated | null;
}

function polesOf({ divides, poles }: Traits): Behaviour['poles'] {
  if (divides) return ([, divisor]) => not(divisor);
  return (
    poles &&
    (([x]) => {
      const dtype = promote(x.dtype, NUMERIC.complex64);
      return poles
        .map(([re, im]) => test('equal', dtype, x, scalarView(dtype, new Complex(re, im))))
        .reduce(either);
    })
  );
}

function lowestOverMinusOne([a, b]: readonly View[], dtype: DType): View {
  if (dtype.kind !== 'i') return flagView(false);
  const equals = (x: View, value: bigint): View =>
    test('equal', dtype, x, scalarView(dtype, value));
  return both(equals(a, integerRange(dtype)[0]), equals(b, -1n));
}

const SPECIAL: Partial<Record<UfuncName, Partial<Ufunc>>> = {
  floorDivide: { wraps: lowestOverMinusOne },
  absolute: { restate: complexMagnitude },
  power: {
    restate: simplePower,
    refuses: {
      what: 'an integer to a negative integer power',
      where: ([, exponent], { kind }) => (kind === 'i' ? isNegative(exponent) : null),
    },
  },
};

const ufuncs: Partial<Record<UfuncName, Ufunc>> = {};

export function ufuncOf(name: UfuncName): Ufunc {
  const { rule, traits } = MAPS[name];
  return (ufuncs[name] ??= {
    ...traits,
    ...SPECIAL[name],
    loop: loopRule(name, rule, traits),
    poles: polesOf(traits),
    compares: rule === 'compared',
  });
}
