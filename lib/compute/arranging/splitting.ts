/** Views of the pieces of an array. */
import { typedArrayOf } from '../../array/bytes.js';
import { toIntegers } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import type { Kind } from '../../array/kinds.js';
import type { ArrayState } from '../../array/state.js';
import { sliceAxis } from '../../memory/layout.js';
import { requireUnmasked } from '../../operand/masks.js';
import { slice } from '../../operand/slicing.js';
import { rangeError, typeError } from '../../support/errors.js';
import { named } from '../../support/named.js';
import { checkOptions } from '../../support/options.js';
import { checkAxis, showShape, upTo } from '../../support/shape.js';
import { checkPieces, shapeable } from './arguments.js';
import type { Rearranged } from './types.js';

export interface SplitOptions {
  /** The default is 0. */
  readonly axis?: number;
}

/** `indicesOrSections` is the number of pieces, or the indices at which all but the first begin. */
export type Split<Options = never, Floor extends Kind = 'plain'> = <A extends ArrayInput>(
  a: A,
  indicesOrSections: ArrayInput,
  options?: Options,
) => Rearranged<A, Floor>[];

/** Where each piece but the first begins. Pieces that must be longer come first. */
function cutsOf(input: unknown, length: number, mustBeEqual: boolean): number[] {
  const name = 'indicesOrSections';
  const data = requireUnmasked(name, toIntegers(name, input));
  if (data.ndim > 1)
    throw rangeError('SHAPE', `${name} must have one axis, got shape ${showShape(data.shape)}`);
  checkPieces(data.size + 1);
  const given = Array.from(typedArrayOf(data, true) as BigInt64Array, Number);
  if (data.ndim === 1) return given;
  const [pieces] = given;
  checkPieces(pieces);
  const [least, longer] = [Math.floor(length / pieces), length % pieces];
  if (mustBeEqual && longer > 0) {
    const problem = `a length of ${length} does not split into ${pieces} equal pieces`;
    throw rangeError('SHAPE', `${problem}; arraySplit allows unequal ones`);
  }
  return upTo(pieces - 1).map((i) => (i + 1) * least + Math.min(i + 1, longer));
}

function piecesOf(array: ArrayState, at: unknown, axis: number, mustBeEqual = true): unknown[] {
  const length = array.shape[axis];
  const cuts = cutsOf(at, length, mustBeEqual);
  return [0, ...cuts].map((start, i) => {
    const range = slice(start, cuts[i] ?? length).resolve(length);
    return array.derive(array.operand.map((view) => sliceAxis(view, axis, ...range)));
  });
}

function alongAnyAxis(name: string, mustBeEqual: boolean): Split<SplitOptions> {
  return named(name, (a: unknown, at: unknown, options?: SplitOptions) => {
    const [array, { axis = 0 }] = [shapeable(a), checkOptions(name, options, ['axis'])];
    return piecesOf(array, at, checkAxis(axis, array.ndim), mustBeEqual);
  }) as Split<SplitOptions>;
}

function alongAxis(name: string, axis: number, leastAxes: number): Split {
  return named(name, (a: unknown, at: unknown, options?: unknown) => {
    if (options !== undefined)
      throw typeError('OPTION', `${name} takes no options; split takes an axis`);
    const array = shapeable(a);
    if (array.ndim >= leastAxes) return piecesOf(array, at, Math.min(axis, array.ndim - 1));
    throw rangeError('SHAPE', `${name} needs ${leastAxes} or more axes, got ${array.ndim}`);
  }) as Split;
}

/** Views of a number of equal pieces, or of the pieces between some indices. */
export const split = alongAnyAxis('split', true);
/** As `split`, but the first pieces may be one longer than the others. */
export const arraySplit = alongAnyAxis('arraySplit', false);
/** Splits along axis 0 of an array of two axes or more. */
export const vsplit = alongAxis('vsplit', 0, 2);
/** Splits along axis 1, or along the only axis. */
export const hsplit = alongAxis('hsplit', 1, 1);
/** Splits along axis 2. */
export const dsplit = alongAxis('dsplit', 2, 3);
