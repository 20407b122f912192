import type { DType } from '../dtype/dtype.js';
import { type Shape, sizeOf } from '../support/shape.js';
import type { Memory } from './memory.js';

/** Where the elements of an array lie in memory. Strides and offset are in bytes. It is immutable. */
export class View {
  readonly size: number;

  constructor(
    readonly memory: Memory,
    readonly dtype: DType,
    readonly shape: Shape,
    readonly strides: readonly number[],
    readonly offset: number,
  ) {
    this.size = sizeOf(shape);
  }

  get ndim(): number {
    return this.shape.length;
  }

  /** Other elements of the same memory. */
  withLayout(shape: Shape, strides: readonly number[], offset = this.offset): View {
    return new View(this.memory, this.dtype, shape, strides, offset);
  }

  /** The same places read as another dtype, `shift` bytes into each item. */
  withDType(dtype: DType, shift = 0): View {
    return new View(this.memory, dtype, this.shape, this.strides, this.offset + shift);
  }

  /** The given axes, in the given order. Any other axis stays at its first index. */
  withAxes(axes: readonly number[]): View {
    if (axes.length === this.ndim && axes.every((axis, i) => axis === i)) return this;
    return this.withLayout(
      axes.map((axis) => this.shape[axis]),
      axes.map((axis) => this.strides[axis]),
    );
  }
}
