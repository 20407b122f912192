import type { DTypeTag } from '../../dtype/names.js';
import type { Kind } from '../kinds.js';
import { OperatorMethods } from './operators.js';

/** The methods that pick elements by position. */
export abstract class SelectionMethods<
  out D extends DTypeTag,
  out K extends Kind,
> extends OperatorMethods<D, K> {}
