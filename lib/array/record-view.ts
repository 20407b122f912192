import type { DType } from '../dtype/dtype.js';
import type { BaseOf, DTypeTag, FieldName, FieldTag, Struct, Subarray } from '../dtype/names.js';
import type { Operand } from '../operand/operand.js';
import type { ScalarOf } from '../scalar/element.js';
import type { Masked } from '../scalar/masked.js';
import { quote, typeError } from '../support/errors.js';
import { refuseOptions } from '../support/options.js';
import { comparable, CONTENTS, describeArray } from './comparable.js';
import { warnOfIgnoredWrite } from './ignored-writes.js';
import type { ArrayInput } from './inputs.js';
import type { ArrayOf, Kind } from './kinds.js';

/** One element of an array of dtype `D`, as `get` returns it. */
export type ElementOf<D extends DTypeTag, K extends Kind = 'plain'> =
  D extends Struct<object> ? RecordView<D, K> : ScalarOf<D> | (K extends 'masked' ? Masked : never);

type AnyDepth<T> = T | AnyDepth<T>[];

/** An item of a list of unknown depth. Records are taken to lie along one axis, as most do. */
export type Nested<T> = [T] extends [Record<string, unknown>] ? T : AnyDepth<T>;

/** One element of an array of dtype `D`, as `tolist` gives it. */
export type ListedOf<D, K extends Kind = 'plain'> =
  D extends Struct<infer Fields>
    ? object extends Fields
      ? Record<string, unknown>
      : { -readonly [Name in keyof Fields]: ListedOf<Fields[Name], K> }
    : D extends Subarray<infer Base>
      ? unknown extends Base
        ? unknown[]
        : ListedOf<Base, K>[]
      : ScalarOf<D> | (K extends 'masked' ? null : never);

type Lists<T, Axes, Seen extends unknown[] = []> = Seen['length'] extends Axes
  ? T
  : Lists<T[], Axes, [...Seen, unknown]>;

/** What `tolist` gives for an array with this many axes. */
export type ListOf<D, K extends Kind, Axes extends number> = number extends Axes
  ? Nested<ListedOf<D, K>>[]
  : Lists<ListedOf<D, K>, Axes>;

type FieldValue<Tag extends DTypeTag, K extends Kind> = Tag extends Subarray
  ? ArrayOf<K, BaseOf<Tag>>
  : ElementOf<Tag, K>;

/** @internal Lets an array add properties to each of its records. */
export const ON_RECORD = Symbol('onRecord');

/** @internal What a record needs of the array of no axes behind it. */
export interface RecordHost {
  readonly dtype: DType;
  readonly ndim: number;
  readonly operand: Operand;
  field(name: string): RecordHost;
  get(): unknown;
  set(items: readonly [], value: ArrayInput): void;
  tolist(): unknown;
  toJSON(): unknown;
  toString(): string;
  [ON_RECORD]?(record: RecordView): void;
}

/** One record of a structured array. It is live: it reads and writes the array's own memory. */
export class RecordView<out D extends DTypeTag = DTypeTag, out K extends Kind = Kind> {
  readonly #host: RecordHost;

  /** @internal */
  readonly [CONTENTS]: object;

  /** @internal */
  constructor(host: RecordHost) {
    if (typeof (host as Partial<RecordHost> | undefined)?.field !== 'function') {
      throw typeError(
        'ARGUMENT',
        'RecordView cannot be constructed; call get() on an array of records',
      );
    }
    this.#host = host;
    this[CONTENTS] = comparable(host, describeArray);
    host[ON_RECORD]?.(this);
  }

  /** @internal It is static, to leave the name free for a field. */
  static hostOf(record: RecordView): RecordHost {
    return record.#host;
  }

  /** The structured dtype of the record. */
  get dtype(): DType<D> {
    return this.#host.dtype as DType<D>;
  }

  /** The value of a field. A subarray field gives a view. */
  get<Name extends FieldName<D>>(name: Name): FieldValue<FieldTag<D, Name>, K>;
  get(name: string): unknown {
    refuseOptions('get', arguments[1]);
    const field = this.#host.field(name);
    return field.ndim === 0 ? field.get() : field;
  }

  /** Assigns to a field. A field of objects takes a list as it is. */
  set(name: FieldName<D>, value: ArrayInput): void;
  set(name: string, value: ArrayInput): void {
    refuseOptions('set', arguments[2]);
    this.#host.field(name).set([], value);
  }

  /** A copy, as a plain object. */
  tolist(): ListedOf<D, K> {
    refuseOptions('tolist', arguments[0]);
    return this.#host.tolist() as ListedOf<D, K>;
  }

  /** As `tolist`, with strings for the values that JSON cannot hold. */
  toJSON(): unknown {
    return this.#host.toJSON();
  }

  /** The fields as NumPy writes a record: `(1, 2.5)`. */
  toString(): string {
    refuseOptions('toString', arguments[0]);
    return this.#host.toString();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `RecordView(${this.toString()}, dtype=${this.dtype.toString()})`;
  }
}

/** As the last prototype, it sees only assignments to properties that a record does not have. */
const fieldWatcher = new Proxy(
  {},
  {
    set(target, key, value, record: object): boolean {
      const { names, fields } = CONTENTS in record ? (record as RecordView).dtype : {};
      const name = typeof key === 'string' && (fields?.[key] ? key : names?.[Number(key)]);
      if (name) warnOfIgnoredWrite('record[key] = value', `record.set(${quote(name)}, value)`);
      return Reflect.set(target, key, value, record);
    },
  },
);
Object.setPrototypeOf(RecordView.prototype, fieldWatcher);
