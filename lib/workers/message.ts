/** An array as plain data, which the structured clone algorithm can carry. */
import type { Kind } from '../array/kinds.js';
import type { DTypeTag } from '../dtype/names.js';
import type { Shape } from '../support/shape.js';

export const FORMAT = 'ndmask.array';
export const VERSION = 1;

declare const CARRIES: unique symbol;

/** What `serialize` gives. Only `deserialize` should read its other properties. */
export interface SerializedArray<D extends DTypeTag = DTypeTag, K extends Kind = Kind> {
  /** Exists only in the static type. */
  readonly [CARRIES]?: readonly [D, K];
  /** Tells an array from other messages. */
  readonly format: typeof FORMAT;
  /** The version of the format. */
  readonly version: number;
  /** The buffers to name in `postMessage`, so that they are moved and not copied again. */
  readonly transferList: ArrayBuffer[];
}

export interface ViewMessage {
  readonly dtype: object;
  readonly shape: Shape;
  readonly strides: readonly number[];
  readonly offset: number;
  readonly buffer: ArrayBufferLike;
  /** For each field of JavaScript values, those values in C order. */
  readonly values: readonly (readonly unknown[])[];
}

export interface ArrayMessage extends SerializedArray {
  readonly data: ViewMessage;
  readonly writeable: boolean;
  /** Null for a plain array. Inside, null stands for no flag set, and for the default fill value. */
  readonly masking: {
    readonly mask: ViewMessage | null;
    readonly fill: ViewMessage | null;
    readonly isHard: boolean;
  } | null;
}
