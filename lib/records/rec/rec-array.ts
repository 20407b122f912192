/** The class behind `rec.array`: an NDArray whose fields are also properties. */
import { isWatchedIndex } from '../../array/ignored-writes.js';
import type { ArrayInput } from '../../array/inputs.js';
import { ON_RECORD, type RecordView } from '../../array/record-view.js';
import type { ArrayClass, ArrayState } from '../../array/state.js';
import type { DType } from '../../dtype/dtype.js';
import type { Struct } from '../../dtype/names.js';
import { NDArray } from '../../ndarray/ndarray.js';
import { recordsRepr } from '../../ndarray/printing/text.js';
import type { Operand } from '../../operand/operand.js';

type Accessors<Owner> = (name: string) => PropertyDescriptor & ThisType<Owner>;

/** Makes a function that gives an object a property for each name and title that it lacks. */
function exposer<Owner extends { readonly dtype: DType }>(
  accessors: Accessors<Owner>,
): (owner: Owner) => void {
  // A prototype for each dtype makes the cost of a view independent of the number of fields.
  const prototypes = new WeakMap<DType, object>();
  // Dtypes with the same names share one, since strict deep equality compares prototypes.
  const shared = new Map<string, WeakRef<object>>();
  const unused = new FinalizationRegistry<string>((key) => {
    if (!shared.get(key)?.deref()) shared.delete(key);
  });

  const prototypeFor = (owner: Owner): object => {
    const names = Object.keys(owner.dtype.fields ?? {});
    const key = JSON.stringify(names);
    const known = shared.get(key)?.deref();
    if (known) return known;
    const prototype = Object.create(Object.getPrototypeOf(owner) as object) as object;
    for (const name of names) {
      if (!(name in owner) || isWatchedIndex(name))
        Object.defineProperty(prototype, name, accessors(name));
    }
    shared.set(key, new WeakRef(prototype));
    unused.register(prototype, key);
    return prototype;
  };

  return (owner) => {
    let prototype = prototypes.get(owner.dtype);
    if (prototype === undefined) prototypes.set(owner.dtype, (prototype = prototypeFor(owner)));
    Object.setPrototypeOf(owner, prototype);
  };
}

const exposeColumns = exposer<NDArray<Struct>>((name) => ({
  get(): unknown {
    return this.field(name);
  },
  set(value: ArrayInput): void {
    this.field(name).assign(value);
  },
}));

const exposeValues = exposer<RecordView<Struct>>((name) => ({
  get(): unknown {
    return this.get(name);
  },
  set(value: ArrayInput): void {
    this.set(name, value);
  },
}));

export class RecArray extends NDArray<Struct> {
  /** @internal */
  constructor(operand: Operand) {
    super(operand);
    exposeColumns(this);
  }

  /** @internal A view or a result is made without the constructor. */
  override inherit(parent: ArrayState): void {
    exposeColumns(this);
    super.inherit(parent);
  }

  /** @internal What has no fields is an ordinary array. */
  override derive<Result = this>(operand: Operand, type = this.constructor as ArrayClass): Result {
    return super.derive(operand, type === RecArray && !operand.dtype.members ? NDArray : type);
  }

  /** @internal */
  [ON_RECORD](record: RecordView<Struct>): void {
    exposeValues(record);
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return recordsRepr(this);
  }
}
