export { arange } from './arange.js';
export { asanyarray, ascontiguousarray, asfortranarray, copy } from './copies.js';
export { empty, emptyLike, full, fullLike, ones, onesLike, zeros, zerosLike } from './filled.js';
export { eye, fromfunction, identity, indices } from './grids.js';
export { linspace } from './linspace.js';
