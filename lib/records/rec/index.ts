export { array, fromarrays, fromrecords } from './construction.js';
export type { RecArray, RecRecord } from './types.js';
