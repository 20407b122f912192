import { type DType, isNumeric, partOf } from '../dtype/dtype.js';
import type { Call } from './addon.js';
import type { MaskedView } from './types.js';
import type { View } from './view.js';

/** Bytes are reversed in groups of this many; 0 means that they are in the host's order. */
export function swapUnitOf(dtype: DType): number {
  return dtype.swapped ? partOf(dtype).type.itemsize || dtype.alignment : 0;
}

/** Writes a request as binding/descriptor.cc reads it, into one array that every call reuses. */
export class Descriptor {
  readonly #typeCodes: ReadonlyMap<string, number>;
  #numbers = new Float64Array(256);
  #length = 0;
  #memories: DataView[] = [];

  constructor(typeNames: readonly string[]) {
    this.#typeCodes = new Map(typeNames.map((name, code) => [name, code]));
  }

  start(): this {
    this.#length = 0;
    this.#memories = [];
    return this;
  }

  number(value: number): this {
    if (this.#length === this.#numbers.length) {
      const larger = new Float64Array(2 * this.#length);
      larger.set(this.#numbers);
      this.#numbers = larger;
    }
    this.#numbers[this.#length++] = value;
    return this;
  }

  type(dtype: DType): this {
    return this.number(this.#typeCodes.get(isNumeric(dtype) ? dtype.type.id : 'bytes') ?? -1);
  }

  /** `order`, if given, lists the axes from the outermost to the innermost. */
  view(view: View | null, order?: readonly number[]): this {
    if (view === null) return this.number(0);
    const { dtype, shape } = view;
    this.#memories.push(view.memory.bytes);
    this.number(1).type(dtype).number(dtype.itemsize).number(swapUnitOf(dtype));
    this.number(view.size === 0 ? 0 : view.offset)
      .number(view.size)
      .number(shape.length);
    for (let i = 0; i < shape.length; i++) this.axis(view, order === undefined ? i : order[i]);
    return this;
  }

  axis({ shape, strides }: View, axis: number): this {
    return this.number(shape[axis]).number(shape[axis] > 1 ? strides[axis] : 0);
  }

  masked({ data, mask }: MaskedView, order?: readonly number[]): this {
    return this.view(data, order).view(mask, order);
  }

  list(views: readonly View[]): this {
    this.number(views.length);
    for (const view of views) this.view(view);
    return this;
  }

  send<Result>(call: Call<Result>): Result {
    const memories = this.#memories;
    this.#memories = []; // Otherwise this object would keep the buffers alive.
    return call(this.#numbers, ...memories);
  }
}
