/** The options of `nditer`, checked and spread over its operands. */
import { type Casting, checkCasting } from '../../dtype/casting.js';
import type { DType } from '../../dtype/dtype.js';
import { optionalDType } from '../../dtype/parse.js';
import type { DTypeLike } from '../../dtype/spec.js';
import { checkOrder, type Order } from '../../memory/layout.js';
import { rangeError, show, typeError } from '../../support/errors.js';
import { checkChoice, checkCount, checkOptions } from '../../support/options.js';
import { checkIntegers } from '../../support/shape.js';

// prettier-ignore
const FLAGS = [
  'c_index', 'f_index', 'external_loop', 'common_dtype', 'copy_if_overlap', 'reduce_ok',
  // What these allow in NumPy is always allowed here, or has no effect on any value.
  'multi_index', 'ranged', 'refs_ok', 'zerosize_ok', 'buffered', 'delay_bufalloc', 'grow_inner',
] as const;

// prettier-ignore
const OPERAND_FLAGS = [
  'readonly', 'readwrite', 'writeonly', 'no_broadcast', 'nbo',
  // As above.
  'allocate', 'copy', 'updateifcopy', 'aligned', 'no_subtype',
] as const;

export type IterationFlag = (typeof FLAGS)[number];
export type OperandFlag = (typeof OPERAND_FLAGS)[number];

export interface NditerOptions {
  /** NumPy's flags, such as 'external_loop' and 'c_index'. */
  readonly flags?: readonly IterationFlag[] | null;
  /** Flags such as 'readwrite': one list for all operands, or one for each. The default only reads. */
  readonly opFlags?: readonly OperandFlag[] | readonly (readonly OperandFlag[])[] | null;
  /** For each operand, the dtype to see it as. One that is written is cast back at the end. */
  readonly opDtypes?: readonly (DTypeLike | null)[] | null;
  /** The order of the walk. The default, 'K', follows memory. */
  readonly order?: Order;
  /** Which casts `opDtypes` may need. The default is 'safe'. */
  readonly casting?: Casting;
  /** For each operand, its axis for each axis of the walk, or -1 where it has none. */
  readonly opAxes?: readonly (readonly number[] | null)[] | null;
  /** The shape of the walk, with -1 for lengths that the operands decide. */
  readonly itershape?: readonly number[] | null;
  /** Accepted for NumPy's sake. Nothing is buffered. */
  readonly buffersize?: number;
}

export interface OperandSettings {
  /** Null asks for a new array. */
  readonly input: unknown;
  readonly flags: readonly OperandFlag[];
  readonly reads: boolean;
  readonly writes: boolean;
  readonly dtype: DType | null;
  readonly axes: readonly number[] | null;
}

export interface IterationSettings {
  readonly operands: readonly OperandSettings[];
  readonly flags: readonly IterationFlag[];
  readonly order: Order;
  readonly casting: Casting;
  readonly shape: readonly number[] | null;
}

function checkFlags<const T extends string>(name: string, list: unknown, known: readonly T[]): T[] {
  if (list === undefined || list === null) return [];
  if (!Array.isArray(list))
    throw typeError('ARGUMENT', `${name} must be a list, got ${show(list)}`);
  return Array.from(list, (flag) => checkChoice(`each of ${name}`, flag ?? '', known, known[0]));
}

/** The one flag of `choices` that is among `flags`, if any is. */
function atMostOne(flags: readonly string[], choices: readonly string[]): string | undefined {
  const given = choices.filter((choice) => flags.includes(choice));
  if (given.length <= 1) return given[0];
  throw rangeError('ARGUMENT', `the flags ${show(given)} cannot go together`);
}

function onePerOperand(name: string, list: unknown, count: number): readonly unknown[] {
  if (list === undefined || list === null) return [];
  if (Array.isArray(list) && list.length === count) return list;
  throw rangeError(
    'ARGUMENT',
    `${name} must list ${count}, one for each operand; got ${show(list)}`,
  );
}

function optionalIntegers(name: string, list: unknown): number[] | null {
  return list === undefined || list === null ? null : checkIntegers(name, list);
}

export function settingsFor(inputs: readonly unknown[], given?: NditerOptions): IterationSettings {
  const options = checkOptions('nditer', given, [
    'flags',
    'opFlags',
    'opDtypes',
    'order',
    'casting',
    'opAxes',
    'itershape',
    'buffersize',
  ]);
  if (inputs.length === 0 || inputs.includes(undefined))
    throw rangeError('ARGUMENT', `nditer needs operands, got ${show(inputs)}`);
  checkCount('buffersize', options.buffersize ?? 0);
  const flags = checkFlags('flags', options.flags, FLAGS);
  atMostOne(flags, ['c_index', 'f_index', 'external_loop']);
  atMostOne(flags, ['multi_index', 'external_loop']);

  const { opFlags } = options;
  const [flagLists, dtypes, axisLists] = Object.entries({
    opFlags: Array.isArray(opFlags?.[0]) ? opFlags : inputs.map(() => opFlags),
    opDtypes: options.opDtypes,
    opAxes: options.opAxes,
  }).map(([name, list]) => onePerOperand(name, list, inputs.length));
  const operands = inputs.map((input, i): OperandSettings => {
    const own = checkFlags('opFlags', flagLists[i], OPERAND_FLAGS);
    const usual = input === null ? 'writeonly' : 'readonly';
    const access = atMostOne(own, ['readonly', 'readwrite', 'writeonly']) ?? usual;
    return {
      input,
      flags: own,
      reads: access !== 'writeonly',
      writes: access !== 'readonly',
      dtype: optionalDType(dtypes[i]),
      axes: optionalIntegers('opAxes', axisLists[i]),
    };
  });
  return {
    operands,
    flags,
    order: checkOrder(options.order, 'K'),
    casting: checkCasting(options.casting, 'safe'),
    shape: optionalIntegers('itershape', options.itershape),
  };
}
