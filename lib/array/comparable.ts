/**
 * Shows private state to deep comparisons. Those of node:assert, Vitest, Jest and Chai have no hook
 * in common, and all read only enumerable properties of the object's own with a string for a key.
 *
 * To define a getter on each new array would be slow. So the property holds a proxy, which costs
 * two small allocations and fills itself in when looked at. `structuredClone` refuses a proxy.
 */
import type { DType } from '../dtype/dtype.js';
import { hasMasked } from '../operand/masks.js';
import { Operand } from '../operand/operand.js';
import { nestedValues } from './values/to-values.js';

/** The key of the property. No attribute of a subclass, nor any field, is likely to have it. */
export const CONTENTS = 'ndmask:contents';

type Describe = (owner: unknown) => object;

/** `structuredClone` puts the name of this class in its error. */
class PrivateContents {
  readonly #owner: unknown;
  #describe: Describe | null;

  constructor(owner: unknown, describe: Describe) {
    this.#owner = owner;
    this.#describe = describe;
  }

  /** Takes on the properties of the description, with getters as getters, so that they stay live. */
  static opened(contents: PrivateContents): object {
    const description = contents.#describe?.(contents.#owner) ?? {};
    contents.#describe = null;
    return Object.defineProperties(contents, Object.getOwnPropertyDescriptors(description));
  }

  /** Keeps the property out of the JSON of `{ ...array }`. */
  toJSON(): undefined {}
}

const OPENING: ProxyHandler<PrivateContents> = {
  ownKeys: (target) => Reflect.ownKeys(PrivateContents.opened(target)),
  getOwnPropertyDescriptor: (target, key) =>
    Reflect.getOwnPropertyDescriptor(PrivateContents.opened(target), key),
  preventExtensions: (target) => Reflect.preventExtensions(PrivateContents.opened(target)),
};

/** The value for `CONTENTS`: an object that compares as `describe(owner)`, which it calls late. */
export function comparable<Owner>(owner: Owner, describe: (owner: Owner) => object): object {
  return new Proxy(new PrivateContents(owner, describe as Describe), OPENING);
}

/** What `DType.equals` goes by, which is neither metadata nor how the offsets came about. */
function layoutOf({ members, subdtype, itemsize, str }: DType): unknown {
  if (subdtype) return [layoutOf(subdtype[0]), subdtype[1]];
  if (!members) return str;
  return {
    fields: members.map((field) => ({ ...field, dtype: layoutOf(field.dtype) })),
    itemsize,
  };
}

/** What makes two arrays equal. Strides, and the values under a mask, are no part of it. */
export function describeArray(array: { readonly operand: Operand }): object {
  return {
    get dtype(): unknown {
      return layoutOf(array.operand.dtype);
    },
    get shape(): unknown {
      return [...array.operand.shape];
    },
    get values(): unknown {
      return array.operand.data.size === 0 ? [] : nestedValues(array.operand);
    },
    // Among objects, a null in `values` may be valid.
    get mask(): unknown {
      const { operand } = array;
      return operand.mask && hasMasked(operand) ? nestedValues(new Operand(operand.mask)) : false;
    },
  };
}
