/** An array as series along one axis, each of which keys may split into several. */
import type { ArrayInput } from '../../array/inputs.js';
import { axesInOrder } from '../../memory/layout.js';
import type { Operand } from '../../operand/operand.js';
import { rangeError } from '../../support/errors.js';
import { checkAxis, type Shape, showShape, sizeOf } from '../../support/shape.js';
import { type Grouping, labelsOf } from '../groups/labels.js';
import { type Segments, segmentsOf } from '../groups/segments.js';

/** The options of every function that works along series. */
export interface SeriesOptions {
  /** The axis along which each series runs. The default is 0. */
  readonly axis?: number;
  /** Keys, one for each place along `axis`, or a `Groups`. Each group is a series of its own. */
  readonly by?: ArrayInput | Readonly<Record<string, ArrayInput>> | Grouping | null;
}

/** In the C order of `view.withAxes(axes)`, the elements are [outer][length][inner]. */
export interface Series {
  readonly axis: number;
  /** All axes in the order of the data's memory, outermost first, which a result should follow. */
  readonly axes: readonly number[];
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
  /** The places along the axis of each group. Null without `by`. */
  readonly segments: Segments | null;
}

/** Throws unless `shape` has one element for each place along the axis. */
export function checkAlong(name: string, shape: Shape, axis: number, length: number): void {
  if (shape.length === 1 && shape[0] === length) return;
  throw rangeError(
    'SHAPE',
    `${name} must have shape [${length}], the length of axis ${axis}, got ${showShape(shape)}`,
  );
}

function segmentsAlong(by: unknown, axis: number, length: number): Segments {
  const labels = labelsOf(by);
  checkAlong('by', labels.codes.shape, axis, length);
  return segmentsOf(labels);
}

export function seriesOf({ data }: Operand, options: SeriesOptions): Series {
  const { by = null } = options;
  const axis = checkAxis(options.axis ?? 0, data.ndim);
  const axes = axesInOrder(data, 'K');
  const [{ shape }, at] = [data.withAxes(axes), axes.indexOf(axis)];
  return {
    axis,
    axes,
    outer: sizeOf(shape.slice(0, at)),
    length: shape[at],
    inner: sizeOf(shape.slice(at + 1)),
    segments: by === null ? null : segmentsAlong(by, axis, shape[at]),
  };
}
