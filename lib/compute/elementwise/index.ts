export { frexp, fromBits, ldexp, toBits } from './float-parts.js';
export * from './functions.js';
