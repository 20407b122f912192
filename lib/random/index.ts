export { choice } from './choice.js';
export { normal, rand, randn, random, uniform } from './continuous.js';
export { randint } from './randint.js';
export { permutation, shuffle } from './shuffling.js';
export { seed } from './stream.js';
