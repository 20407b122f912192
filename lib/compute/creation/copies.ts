/** Conversions that, unlike `array` and `asarray`, keep a mask. */
import {
  type ArrayOptions,
  type AsarrayOptions,
  convert,
  type Converted,
} from '../../array/conversion.js';
import { requireInputs } from '../../array/convert.js';
import type { ArrayInput, Checked, KindOf } from '../../array/inputs.js';
import type { AnyArray, Kind } from '../../array/kinds.js';
import type { DTypeTag } from '../../dtype/names.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { named } from '../../support/named.js';
import { checkOptions, type NoOptions } from '../../support/options.js';

export type CopyOptions = Pick<ArrayOptions, 'order' | 'subok'>;

export interface DTypeOption {
  readonly dtype?: DTypeLike | null;
}

export type Convert<Options extends object, Floor extends Kind = 'plain'> = <
  A extends ArrayInput,
  const O extends Options = NoOptions & Options,
>(
  a: A,
  options?: Checked<O, Options>,
) => Converted<A, O, KindOf<A, Floor>>;

/** As Convert, but an array whose dtype stays keeps its class. */
export interface Asanyarray<Floor extends Kind = 'plain'> extends Convert<AsarrayOptions, Floor> {
  /** As `asarray`, but masked arrays and instances of subclasses pass through. */
  <A extends AnyArray<DTypeTag, Floor | 'masked'>>(a: A): A;
}

function conversion(
  name: string,
  known: readonly (keyof ArrayOptions)[],
  fixed: ArrayOptions,
): unknown {
  return named(name, (a: unknown, given?: ArrayOptions) => {
    requireInputs(name, [a]);
    const options = { ...checkOptions(name, given, known), ...fixed };
    return convert(a, options, { copies: null, keepsMask: true });
  });
}

/** As `asarray`, but masked arrays and instances of subclasses pass through. */
export const asanyarray = conversion('asanyarray', ['dtype', 'order', 'copy'], {
  subok: true,
}) as Asanyarray;

/** An array of one axis or more, packed in C order. It is a copy only if it must be. */
export const ascontiguousarray = conversion('ascontiguousarray', ['dtype'], {
  order: 'C',
  ndmin: 1,
}) as Convert<DTypeOption>;

/** An array of one axis or more, packed in Fortran order. It is a copy only if it must be. */
export const asfortranarray = conversion('asfortranarray', ['dtype'], {
  order: 'F',
  ndmin: 1,
}) as Convert<DTypeOption>;

/** A copy, by default with the layout of the input. */
export const copy = conversion('copy', ['order', 'subok'], { copy: true }) as Convert<CopyOptions>;
