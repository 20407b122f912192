export { fromArrow, type FromArrowOptions } from './io/arrow/from-arrow.js';
export { toArrow, type ToArrowOptions } from './io/arrow/to-arrow.js';
