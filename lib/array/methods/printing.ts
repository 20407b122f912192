import type { DTypeTag } from '../../dtype/names.js';
import type { Kind } from '../kinds.js';
import { ProductMethods } from './products.js';

/** The methods that turn an array into text. */
export abstract class PrintingMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends ProductMethods<D, K> {}
