export { array2string } from './array2string.js';
export { getPrintoptions, type PrintOptions, setPrintoptions } from './options.js';
