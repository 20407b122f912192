import type { DTypeTag } from '../../dtype/names.js';
import type { Kind } from '../kinds.js';
import { SelectionMethods } from './selecting.js';

/** The methods that sort and search. */
export abstract class OrderMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends SelectionMethods<D, K> {}
