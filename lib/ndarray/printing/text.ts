/** NumPy's `str` and `repr` of plain and masked arrays. */
import { RecordView } from '../../array/record-view.js';
import { type ArrayState, asMasked, rootClassOf } from '../../array/state.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import { broadcastView } from '../../memory/layout.js';
import type { View } from '../../memory/view.js';
import { firstElement, flagView, zeroedView } from '../../operand/allocate.js';
import { folded } from '../../operand/kernels.js';
import { Operand } from '../../operand/operand.js';
import { codePointCount } from '../../scalar/text.js';
import { quote } from '../../support/errors.js';
import { tupleText, upTo } from '../../support/shape.js';
import { guarded, literalOf, scalarText, withoutControls } from './literals.js';
import { maskedPrintOption } from './masked-option.js';
import { checkText, getPrintoptions, type PrintOptions } from './options.js';
import { type Frame, laidOut, outlineOf } from './outline.js';
import { type Style, wordsOf } from './words.js';

function shownOperand(array: ArrayState): Operand {
  const showsFill = array.operand.mask !== null && !maskedPrintOption.enabled();
  return (showsFill ? asMasked(array).filled() : array).operand;
}

/** Null where NumPy has `nomask`, which it never has for records. */
function shownMask({ dtype, mask, liveMask }: Operand): View | null {
  return dtype.members ? mask : liveMask;
}

function elementsText(
  operand: Operand,
  frame: Frame,
  options: PrintOptions,
  plainStyle: Style = 'aligned',
): string {
  if (operand.data.size === 0) return '[]';
  const outline = outlineOf(operand.shape, options);
  const words = wordsOf(operand, outline, shownMask(operand) ? 'masked' : plainStyle, options);
  return laidOut(words, outline, frame, options.linewidth);
}

/** The elements of an array in brackets. */
export function arrayText(array: ArrayState, frame: Frame, options: PrintOptions): string {
  return guarded(array, '...', () => elementsText(shownOperand(array), frame, options));
}

export const BARE: Frame = { separator: ' ', prefix: '', suffix: '' };

export function strOf(array: ArrayState): string {
  const options = getPrintoptions();
  if (array.ndim > 0) return arrayText(array, BARE, options);
  return guarded(array, '...', () => {
    const operand = shownOperand(array);
    const { dtype, data, liveMask } = operand;
    if (dtype.members || (liveMask && (firstElement(liveMask) || dtype.type.format)))
      return elementsText(operand, BARE, options, 'record');
    return scalarText(dtype, firstElement(data));
  });
}

const IMPLIED_DTYPES = [NUMERIC.float64, NUMERIC.int64, NUMERIC.complex128, NUMERIC.bool];

function needsDType({ dtype, size }: ArrayState): boolean {
  return size === 0 || !IMPLIED_DTYPES.some((implied) => implied.equals(dtype));
}

function dtypeLiteral(dtype: DType): string {
  const text = dtype.toString();
  return dtype.members || /^\w+(\(.*\))?$/.test(text) ? text : quote(text);
}

function openingOf({ constructor, operand }: ArrayState, rootName: string): string {
  const isNamed = constructor !== rootClassOf(operand) && constructor.name !== '';
  return `${isNamed ? withoutControls(constructor.name) : rootName}(`;
}

function plainRepr(array: ArrayState, options: PrintOptions): string {
  if (options.overrideRepr)
    return checkText('the result of overrideRepr', options.overrideRepr(array));
  const { size, ndim, shape, dtype } = array;
  const prefix = openingOf(array, 'array');
  const start = prefix + arrayText(array, { separator: ', ', prefix, suffix: ')' }, options);
  const extras: string[] = [];
  if ((size === 0 && ndim > 1) || size > options.threshold)
    extras.push(`shape=${tupleText(shape)}`);
  if (needsDType(array)) extras.push(`dtype=${dtypeLiteral(dtype)}`);
  if (extras.length === 0) return `${start})`;
  const end = `${extras.join(', ')})`;
  const lastLine = start.slice(start.lastIndexOf('\n') + 1);
  const fits = codePointCount(`${lastLine}, ${end}`) <= options.linewidth;
  return `${start},${fits ? ' ' : `\n${' '.repeat(codePointCount(prefix))}`}${end}`;
}

function isAllMasked(mask: View | null): boolean {
  if (mask === null || !firstElement(mask)) return false;
  // A broadcast axis repeats its flags, however long it is.
  const data = mask.withAxes(upTo(mask.ndim).filter((axis) => mask.strides[axis] !== 0));
  const fold = { kernel: 'min', dtype: NUMERIC.bool, axes: upTo(data.ndim) } as const;
  return firstElement(folded({ data, mask: null }, fold)) as boolean;
}

function fillText(array: ArrayState): string {
  const fill = asMasked(array).fillValue;
  if (fill instanceof RecordView) return fill.toString();
  return typeof fill === 'string' ? literalOf(fill) : scalarText(array.dtype, fill);
}

/** A mask of no memory as a view that can be read without giving it any. */
function readable(mask: View): View {
  if (mask.memory.isAllocated) return mask;
  return broadcastView(zeroedView(mask.dtype, []), mask.shape);
}

function maskedRepr(array: ArrayState, options: PrintOptions): string {
  const opening = openingOf(array, 'masked_array');
  const isOneRow = array.shape.slice(0, -1).every((extent) => extent === 1);
  // For one row the equals signs are in line, and the first key follows the opening.
  const label = (key: string): string =>
    `  ${key}=`.padStart(isOneRow ? codePointCount(`${opening}data=`) : 0);
  const frame = (prefix: string): Frame => ({ separator: ', ', prefix, suffix: ',' });
  const mask = shownMask(array.operand);
  const flags = new Operand(mask ? readable(mask) : flagView(false));
  const entries = [
    arrayText(array, frame(label('data')), options),
    label('mask') + elementsText(flags, frame(label('mask')), options),
    label('fill_value') + guarded(array, '...', () => fillText(array)),
  ];
  if (needsDType(array) || isAllMasked(mask))
    entries.push(label('dtype') + dtypeLiteral(array.dtype));
  return `${opening}${isOneRow ? 'data=' : `\n${label('data')}`}${entries.join(',\n')})`;
}

/** As NumPy writes a recarray: the dtype always has a line of its own. */
export function recordsRepr(array: ArrayState): string {
  const { size, ndim, shape, dtype } = array;
  const prefix = 'rec.array(';
  const elements = arrayText(array, { separator: ', ', prefix, suffix: ',' }, getPrintoptions());
  const extent = size === 0 && ndim > 1 ? `, shape=${tupleText(shape)}` : '';
  return `${prefix}${elements}${extent},\n${' '.repeat(prefix.length)}dtype=${dtype.toString()})`;
}

export function reprOf(array: ArrayState): string {
  return (array.operand.mask ? maskedRepr : plainRepr)(array, getPrintoptions());
}
