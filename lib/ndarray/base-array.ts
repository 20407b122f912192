/**
 * The one class of which NDArray and MaskedArray have their methods. Each topic declares its own in
 * a class that nothing extends, and they are copied here.
 */
import type { Kind } from '../array/kinds.js';
import { ArrayState } from '../array/state.js';
import { ShapeMethods } from '../compute/arranging/methods.js';
import { OperatorMethods } from '../compute/elementwise/methods.js';
import { OrderMethods } from '../compute/ordering/methods.js';
import { ProductMethods } from '../compute/products/methods.js';
import { ReductionMethods } from '../compute/reductions/methods.js';
import { SelectionMethods } from '../compute/selection/methods.js';
import type { DTypeTag } from '../dtype/names.js';
import { AccessMethods } from './access.js';
import { CastMethods } from './casts.js';
import { IterationMethods } from './iteration/methods.js';
import { PrintingMethods } from './printing/methods.js';
import { FileMethods } from './tofile/methods.js';

const TOPICS = [
  AccessMethods,
  CastMethods,
  FileMethods,
  IterationMethods,
  OperatorMethods,
  OrderMethods,
  PrintingMethods,
  ProductMethods,
  ReductionMethods,
  SelectionMethods,
  ShapeMethods,
];

// oxlint-disable-next-line typescript/no-unsafe-declaration-merging -- the class defines them all
export interface BaseArray<out D extends DTypeTag, out K extends Kind>
  extends
    AccessMethods<D, K>,
    CastMethods<D, K>,
    FileMethods<D, K>,
    IterationMethods<D, K>,
    OperatorMethods<D, K>,
    OrderMethods<D, K>,
    PrintingMethods<D, K>,
    ProductMethods<D, K>,
    ReductionMethods<D, K>,
    SelectionMethods<D, K>,
    ShapeMethods<D, K> {}

// oxlint-disable-next-line typescript/no-unsafe-declaration-merging -- as above
export abstract class BaseArray<out D extends DTypeTag, out K extends Kind> extends ArrayState<
  D,
  K
> {
  static {
    for (const { prototype } of TOPICS) {
      const { constructor: _, ...methods } = Object.getOwnPropertyDescriptors(prototype);
      Object.defineProperties(this.prototype, methods);
    }
  }
}
