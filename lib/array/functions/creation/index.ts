export { arange } from './arange.js';
export { zeros } from './filled.js';
