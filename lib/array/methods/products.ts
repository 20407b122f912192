import type { DTypeTag } from '../../dtype/names.js';
import type { Kind } from '../kinds.js';
import { OrderMethods } from './ordering.js';

/** The matrix product. */
export abstract class ProductMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends OrderMethods<D, K> {}
