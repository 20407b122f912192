/** Arrays from values and from memory. */
import { NUMERIC } from '../dtype/dtype.js';
import type { BaseOf } from '../dtype/names.js';
import { optionalDType } from '../dtype/parse.js';
import type { DTypeLike, TagOption } from '../dtype/spec.js';
import { requireUnmasked } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { rangeError } from '../support/errors.js';
import {
  checkBoolean,
  checkCount,
  checkInteger,
  checkOptions,
  type NoOptions,
} from '../support/options.js';
import { adopt, type AdoptOptions } from './adopt.js';
import { type BufferLike, memoryOf, viewOver } from './buffers.js';
import { toArray } from './convert.js';
import type { ArrayInput, Checked, KindOf, TagOfInput } from './inputs.js';
import type { ArrayOf, Kind } from './kinds.js';
import { type ArrayClass, type ArrayState, isArray, rootClassOf, wrap } from './state.js';
import { operandBehind } from './values/nesting.js';

export interface AsarrayOptions extends Omit<AdoptOptions, 'ndmin'> {
  /** True always copies, false throws if a copy is needed, and null copies only then. */
  readonly copy?: boolean | null;
}

export interface ArrayOptions extends AsarrayOptions, AdoptOptions {
  /** True keeps the class of the input, be it a subclass or MaskedArray. */
  readonly subok?: boolean;
}

/** The array that the options `O` make of the input `A`. */
export type Converted<
  A,
  O,
  K extends Kind = O extends { readonly subok: true } ? KindOf<A> : 'plain',
> = ArrayOf<K, BaseOf<TagOption<O, TagOfInput<A>>>>;

interface Conversion {
  /** What the option `copy` is if it is left out. */
  readonly copies: boolean | null;
  /** False gives an NDArray, and throws if an element is masked, unless `subok` is set. */
  readonly keepsMask: boolean;
}

/** @internal */
export function convert(
  input: unknown,
  options: ArrayOptions,
  { copies, keepsMask }: Conversion,
): ArrayState {
  const { copy = copies } = options;
  const subok = checkBoolean('subok', options.subok, false);
  const adopted = adopt(input, options, copy === null ? null : checkBoolean('copy', copy, true));
  const operand =
    adopted.mask && !keepsMask && !subok
      ? new Operand(requireUnmasked('an NDArray', adopted))
      : adopted;
  if (isArray(input)) {
    const type = subok ? (input.constructor as ArrayClass) : rootClassOf(operand);
    const isUnchanged = operand === input.operand && type === input.constructor;
    return isUnchanged ? input : input.derive(operand, type);
  }
  const result = wrap(operand);
  const isView =
    operandBehind(input)?.data.memory.bytes.buffer === operand.data.memory.bytes.buffer;
  return isView ? result.viewing(ArrayBuffer.isView(input) ? input : toArray(input)) : result;
}

/**
 * A new array with the values of nested lists, a typed array or another array. Numbers give float64
 * and bigints int64. An integer that does not fit the dtype throws.
 *
 * @example
 * array([[1, 2], [3, 4]]).dtype.name; // => float64
 * array([[1, 20.5]], { dtype: { id: 'u2', temp: 'f4' } }).get(0).get('temp'); // => 20.5
 * array([300], { dtype: 'uint8' }); // throws ERR_NDMASK_VALUE
 */
export function array<A extends ArrayInput, const O extends ArrayOptions = NoOptions>(
  object: A,
  options?: Checked<O, ArrayOptions>,
): Converted<A, O>;
export function array(object: unknown, options?: ArrayOptions): unknown {
  return convert(
    object,
    checkOptions('array', options, ['dtype', 'copy', 'order', 'subok', 'ndmin']),
    { copies: true, keepsMask: false },
  );
}

/**
 * As `array`, but it shares the memory of an array or a typed array if it can.
 *
 * @example
 * const samples = Float32Array.of(1, 2);
 * asarray(samples).set([0], 9);
 * samples[0]; // => 9
 */
export function asarray<A extends ArrayInput, const O extends AsarrayOptions = NoOptions>(
  a: A,
  options?: Checked<O, AsarrayOptions>,
): Converted<A, O>;
export function asarray(a: unknown, options?: AsarrayOptions): unknown {
  return convert(a, checkOptions('asarray', options, ['dtype', 'copy', 'order']), {
    copies: null,
    keepsMask: false,
  });
}

export interface FrombufferOptions {
  /** The default is float64. */
  readonly dtype?: DTypeLike | null;
  /** How many items to view. The default, -1, takes all, and they must fill the buffer exactly. */
  readonly count?: number;
  /** How many bytes to skip. */
  readonly offset?: number;
}

/**
 * A view of the bytes of a buffer as one axis of items, without a copy. Any alignment will do.
 *
 * @example
 * frombuffer(Uint8Array.of(1, 0, 0, 2), { dtype: '>u2' }).tolist(); // => [ 256, 2 ]
 */
export function frombuffer<const O extends FrombufferOptions = NoOptions>(
  buffer: BufferLike,
  options?: Checked<O, FrombufferOptions>,
): ArrayOf<'plain', BaseOf<TagOption<O, 'float64'>>>;
export function frombuffer(buffer: BufferLike, given?: FrombufferOptions): unknown {
  const options = checkOptions('frombuffer', given, ['dtype', 'count', 'offset']);
  const [memory, dtype] = [memoryOf(buffer), optionalDType(options.dtype) ?? NUMERIC.float64];
  const [offset, count] = [
    checkCount('offset', options.offset ?? 0),
    checkInteger('count', options.count ?? -1),
  ];
  const left = memory.byteLength - offset;
  if (left < 0)
    throw rangeError('BUFFER', `offset ${offset} is past the end of ${memory.byteLength} bytes`);
  if (dtype.itemsize === 0)
    throw rangeError('DTYPE', `cannot view items of ${dtype.toString()}, which have no size`);
  if (count < 0 && left % dtype.itemsize !== 0) {
    const problem = `${left} bytes are no whole number of ${dtype.itemsize}-byte items`;
    throw rangeError('BUFFER', `${problem}; pass count to view only the first ones`);
  }
  const view = viewOver(memory, dtype, [count < 0 ? left / dtype.itemsize : count], offset);
  return wrap(new Operand(view)).viewing(buffer);
}
