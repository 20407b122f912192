import { type DType, swapUnitOf } from '../dtype/dtype.js';
import { NUMERIC_TYPES, type ScalarType } from '../dtype/scalar-types.js';
import type { View } from '../memory/view.js';
import type { Call } from './addon.js';
import type { MaskedView } from './types.js';

// Whether there is a view, and whether other Workers can reach its memory.
const [ABSENT, PRIVATE, SHARED] = [0, 1, 2];

/** Writes a request as binding/descriptor.cc reads it, into one array that every call reuses. */
export class Descriptor {
  readonly #typeCodes: ReadonlyMap<ScalarType, number>;
  readonly #bytesCode: number;
  #numbers = new Float64Array(256);
  #length = 0;
  #memories: DataView[] = [];

  constructor(typeNames: readonly string[]) {
    this.#typeCodes = new Map(NUMERIC_TYPES.map((type) => [type, typeNames.indexOf(type.id)]));
    this.#bytesCode = typeNames.indexOf('bytes');
  }

  start(): this {
    this.#length = 0;
    this.#memories = [];
    return this;
  }

  /** Makes room for `count` more numbers, and gives the place of the first. */
  #reserve(count: number): number {
    const first = this.#length;
    this.#length += count;
    if (this.#length > this.#numbers.length) {
      const larger = new Float64Array(2 * this.#length);
      larger.set(this.#numbers);
      this.#numbers = larger;
    }
    return first;
  }

  #codeOf({ type }: DType): number {
    return this.#typeCodes.get(type) ?? this.#bytesCode;
  }

  number(value: number): this {
    const at = this.#reserve(1);
    this.#numbers[at] = value;
    return this;
  }

  /** How many there are, and then each. */
  numbers(values: readonly number[]): this {
    this.number(values.length);
    for (const value of values) this.number(value);
    return this;
  }

  type(dtype: DType): this {
    return this.number(this.#codeOf(dtype));
  }

  /** `order`, if given, lists the axes from the outermost to the innermost. */
  view(view: View | null, order?: readonly number[]): this {
    if (view === null) return this.number(ABSENT);
    const { dtype, shape, size } = view;
    this.#memories.push(view.memory.bytes);
    let at = this.#reserve(7);
    const numbers = this.#numbers;
    numbers[at++] = view.memory.isShared ? SHARED : PRIVATE;
    numbers[at++] = this.#codeOf(dtype);
    numbers[at++] = dtype.itemsize;
    numbers[at++] = swapUnitOf(dtype);
    numbers[at++] = size === 0 ? 0 : view.offset;
    numbers[at++] = size;
    numbers[at] = shape.length;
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
