/** The namespace `ma`: masked arrays, and the functions that store them. */
export * from './io/masked/index.js';
export * from './ma/index.js';
