export { type Constants, constants } from './constants.js';
export { finfo, type FloatInfo } from './finfo.js';
export type { Convention, LimitsOptions } from './info.js';
export { iinfo, type IntegerInfo } from './iinfo.js';
export { asIntegerRatio, type IntegerRatioOptions } from './integer-ratio.js';
