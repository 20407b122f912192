/** An array beside its keys, and the steps that all statistics of groups share. */
import type { GroupKernel } from '../../backend/fallback/groups/statistics.js';
import { type DType, NUMERIC } from '../../dtype/dtype.js';
import type { View } from '../../memory/view.js';
import { flagView, unwrittenView } from '../../operand/allocate.js';
import { elementMask } from '../../operand/masks.js';
import { Operand } from '../../operand/operand.js';
import { reshaped } from '../../operand/reshape.js';
import { rangeError } from '../../support/errors.js';
import { checkAxis, sameShape, type Shape, showShape } from '../../support/shape.js';
import type { Labels } from './labels.js';
import { countsByCode } from './segments.js';
import { type GroupFold, foldGroupsInto } from './totals.js';

export interface Grouped {
  readonly input: Operand;
  readonly labels: Labels;
  /** The first of the axes that the keys match. */
  readonly axis: number;
}

export function grouped(input: Operand, labels: Labels, given: unknown): Grouped {
  const [{ shape }, { codes }] = [input, labels];
  // Keys of no axes can also go after the last.
  const places = shape.length + (codes.ndim === 0 ? 1 : 0);
  const axis = given === undefined || given === null ? 0 : checkAxis(given, places);
  if (sameShape(shape.slice(axis, axis + codes.ndim), codes.shape)) return { input, labels, axis };
  const expected = `the shape of the keys, ${showShape(codes.shape)}, from axis ${axis} on`;
  throw rangeError('SHAPE', `the array must have ${expected}, got ${showShape(shape)}`);
}

export function groupsShape({ input, labels, axis }: Grouped): Shape {
  return input.shape.toSpliced(axis, labels.codes.ndim, labels.keys.size);
}

/** The input with one axis for those of the keys. A view if it can be. */
export function alongOneAxis({ input, labels: { codes }, axis }: Grouped): Operand {
  return reshaped(input, input.shape.toSpliced(axis, codes.ndim, codes.size));
}

/** Runs a kernel on the input cast to `dtype`. The result is masked for too few valid elements. */
export function foldGroups(
  groups: Grouped,
  kernel: GroupKernel,
  dtype: DType,
  result = dtype,
  more: Partial<GroupFold> = {},
): Operand {
  const { input, labels, axis } = groups;
  const [data, mask] = [result, NUMERIC.bool].map((to) => unwrittenView(to, groupsShape(groups)));
  const masks = [input.liveMask, null] as const;
  const fold = { kernel, dtype, codes: labels.codes, axis, values: input.data, masks, ...more };
  foldGroupsInto({ data, mask }, fold);
  return new Operand(data, mask);
}

/** Runs a kernel that needs only the mask, on any dtype. A record is valid if any field is. */
export function foldValid(groups: Grouped, kernel: 'count' | 'first' | 'last'): Operand {
  const { shape, liveMask } = groups.input;
  const input = new Operand(flagView(true, shape), liveMask && elementMask(liveMask, 'all'));
  return foldGroups({ ...groups, input }, kernel, NUMERIC.bool, NUMERIC.int64);
}

export function countGroups(groups: Grouped): View {
  const [{ input }, { keys, codes }] = [groups, groups.labels];
  const countsCodes = input.liveMask === null && input.shape.length === codes.ndim;
  return countsCodes ? countsByCode(codes, keys.size) : foldValid(groups, 'count').data;
}
