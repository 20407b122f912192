export { frexp, fromBits, ldexp, toBits } from './float-functions.js';
export * from './functions.js';
