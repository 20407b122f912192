/** The bottom layer of both array classes: what an array holds, and how one is made from another. */
import type { DType } from '../dtype/dtype.js';
import type { DTypeTag } from '../dtype/names.js';
import { isAligned, isContiguous } from '../memory/layout.js';
import type { Operand, Target } from '../operand/operand.js';
import { rangeError } from '../support/errors.js';
import { checkBoolean, checkOptions } from '../support/options.js';
import type { Shape } from '../support/shape.js';
import { comparable, CONTENTS, describeArray } from './comparable.js';
import { watchIndices } from './ignored-writes.js';
import type { AnyArray, ArrayOf, KIND, Kind } from './kinds.js';

export interface Flags {
  /** Whether the elements are packed, with the last axis changing fastest. */
  readonly cContiguous: boolean;
  /** Whether the elements are packed, with the first axis changing fastest. */
  readonly fContiguous: boolean;
  /** False for a view of another array or of a caller's buffer. */
  readonly owndata: boolean;
  /** Whether every element lies at a multiple of the alignment of the dtype. */
  readonly aligned: boolean;
  /** Set it to false to make the array, and views made of it later, read-only. */
  writeable: boolean;
}

/** What an array shares its memory with. */
export type Base = AnyArray | ArrayBufferLike | ArrayBufferView;

/** @internal */
export type ArrayClass = new (operand: Operand) => ArrayState;

const rootClasses = new Map<Kind, ArrayClass>();

/** @internal Lets the layers below a class make arrays of it. */
export function registerKind(kind: Kind, type: ArrayClass): void {
  rootClasses.set(kind, type);
}

/** @internal NDArray or MaskedArray. */
export function rootClassOf({ mask }: Operand): ArrayClass {
  return rootClasses.get(mask === null ? 'plain' : 'masked') as ArrayClass;
}

/** The class nearest to `type` whose constructor, like all those above it, requires no argument. */
function constructibleAncestor(type: ArrayClass, root: ArrayClass): ArrayClass {
  if (type === root) return root;
  const parent = Object.getPrototypeOf(type) as ArrayClass;
  const ancestor = constructibleAncestor(parent, root);
  return ancestor === parent && type.length === 0 ? type : ancestor;
}

/** Views that a constructor makes while `wrap` runs it must not run it again, without end. */
let isConstructing = false;

/** @internal An array of `type`, or of NDArray or MaskedArray if that is of the other kind. */
export function wrap(operand: Operand, type?: ArrayClass): ArrayState {
  const root = rootClassOf(operand);
  if (type === undefined || type === root || isConstructing || !(type.prototype instanceof root))
    return new root(operand);
  const ancestor = constructibleAncestor(type, root);
  if (ancestor === root) return Reflect.construct<[Operand], ArrayState>(root, [operand], type);
  // Only a constructor can set up fields. It works on elements of its own, which it may overwrite.
  isConstructing = true;
  try {
    return (Reflect.construct(ancestor, [], type) as ArrayState).restartedWith(operand);
  } finally {
    isConstructing = false;
  }
}

export abstract class ArrayState<out D extends DTypeTag = DTypeTag, out K extends Kind = Kind> {
  declare readonly [KIND]: K;

  #operand: Operand;
  #base: Base | null = null;
  #writeable = true;
  /** Whether `writeable` can never be set again, as for a broadcast view. */
  #isLocked = false;
  #shape: Shape | undefined;

  /** @internal */
  [CONTENTS]: object = comparable<ArrayState>(this, describeArray);

  /** @internal */
  constructor(operand: Operand) {
    this.#operand = operand;
  }

  /** The type of the elements. */
  get dtype(): DType<D> {
    return this.#operand.dtype as DType<D>;
  }

  /** The length of each axis. */
  get shape(): Shape {
    return (this.#shape ??= Object.freeze(this.#operand.shape.slice()));
  }

  /** For each axis, the bytes from one element to the next. */
  get strides(): readonly number[] {
    return Object.freeze(this.#operand.data.strides.slice());
  }

  /** The number of axes. */
  get ndim(): number {
    return this.#operand.data.ndim;
  }

  /** The number of elements. */
  get size(): number {
    return this.#operand.data.size;
  }

  /** The bytes of one element. */
  get itemsize(): number {
    return this.dtype.itemsize;
  }

  /** The bytes of all elements, without any mask. */
  get nbytes(): number {
    return this.size * this.itemsize;
  }

  /** The array or buffer whose memory this one views, or null if the memory is its own. */
  get base(): ArrayOf<Kind, DTypeTag> | ArrayBufferLike | ArrayBufferView | null {
    return this.#base as ArrayOf<Kind, DTypeTag> | null;
  }

  /** How the array lies in memory, and whether it can be written to. */
  get flags(): Flags {
    const { data } = this.#operand;
    const flags = {
      cContiguous: isContiguous(data),
      fContiguous: isContiguous(data, 'F'),
      owndata: this.#base === null,
      aligned: isAligned(data),
    };
    const get = (): boolean => this.#writeable;
    const set = (write: boolean): void => this.setflags({ write });
    return Object.freeze(
      Object.defineProperty(flags, 'writeable', { get, set, enumerable: true }),
    ) as Flags;
  }

  /** Makes the array read-only, or writeable again if what it views is. */
  setflags(options: { readonly write?: boolean }): void {
    const given = checkOptions('setflags', options, ['write']).write;
    const write = checkBoolean('write', given, this.#writeable);
    const isBarred = this.#isLocked || (this.#base instanceof ArrayState && !this.#base.#writeable);
    if (given && isBarred) {
      throw rangeError(
        'READ_ONLY',
        'a view of read-only or repeated elements cannot be made writeable',
      );
    }
    this.#writeable = write;
  }

  /**
   * A hook for subclasses. It runs on each array that is made from `parent` as a view, a copy or a
   * result, and is the place to carry attributes over. `parent` may be of any array class.
   *
   * @example
   * class Tagged extends NDArray {
   *   tag = '';
   *   arrayFinalize(parent) {
   *     if (parent instanceof Tagged) this.tag = parent.tag;
   *   }
   * }
   * const a = Object.assign(zeros(3).view(Tagged), { tag: 'volts' });
   * a.index('1:').tag; // => volts
   */
  protected arrayFinalize(_parent: AnyArray): void {}

  /** @internal */
  get operand(): Operand {
    return this.#operand;
  }

  /** @internal The shape must stay as it is. */
  set operand(operand: Operand) {
    this.#operand = operand;
  }

  /** @internal Makes an array that nobody has seen yet a new one, with other elements. */
  restartedWith(operand: Operand): this {
    [this.#operand, this.#shape, this.#base] = [operand, undefined, null];
    [this.#writeable, this.#isLocked] = [true, false];
    return this;
  }

  /** @internal This array as something to write to. Throws if it is read-only. */
  target(): Target {
    if (!this.#writeable) throw rangeError('READ_ONLY', 'the array is read-only');
    return { operand: this.#operand, hardMask: false };
  }

  /** @internal Records that the memory belongs to `base`. */
  viewing(base: Base): this {
    this.#base = base;
    // Quicker than `instanceof`, which walks through every layer of the class.
    if (#base in base) {
      if (base.#base && #base in base.#base) this.#base = base.#base;
      this.#writeable = base.#writeable;
      this.#isLocked = base.#isLocked;
    }
    return this;
  }

  /** @internal Makes the array read-only for good. */
  locked(): this {
    [this.#writeable, this.#isLocked] = [false, true];
    return this;
  }

  /** @internal Takes over what an array of this kind keeps from the one it is made from. */
  inherit(parent: ArrayState): void {
    const contents = this[CONTENTS];
    this.arrayFinalize(parent);
    // The hook may have copied every attribute of the parent.
    if (this[CONTENTS] !== contents) this[CONTENTS] = contents;
  }

  /** @internal A view, a copy or a result of this array, of its class unless `type` is given. */
  derive<Result = this>(operand: Operand, type = this.constructor as ArrayClass): Result {
    const child = wrap(operand, type);
    if (operand.data.memory === this.#operand.data.memory) child.viewing(this);
    child.inherit(this);
    return child as Result;
  }
}

watchIndices(ArrayState.prototype, (index) => `a.set([${index}], value)`);

/** @internal As `instanceof`, which would make the type parameters `any`. */
export function isArray(value: unknown): value is ArrayState {
  return value instanceof ArrayState;
}

/** @internal The result of a function of several inputs. The one of the most derived class is its parent. */
export function resultOf(operand: Operand, inputs: readonly unknown[]): ArrayState {
  const rank = (array: ArrayState): number =>
    (array.operand.mask ? 2 : 0) + (array.constructor === rootClassOf(array.operand) ? 0 : 1);
  let parent: ArrayState | undefined;
  for (const input of inputs.filter(isArray)) {
    if (parent === undefined || rank(input) > rank(parent)) parent = input;
  }
  return parent ? parent.derive(operand) : wrap(operand);
}

/** What this layer needs of a MaskedArray, which belongs to a later one. */
interface Fillable {
  readonly fillValue: unknown;
  filled(): ArrayState;
}

export const asMasked = (array: ArrayState): Fillable => array as ArrayState & Fillable;
