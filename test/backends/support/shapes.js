/** Shapes on both sides of each size at which the addon changes course. */
import { BLOCK, LANES, SHORT_LINE } from '#internals';

const around = (...sizes) => sizes.flatMap((size) => [size - 1, size, size + 1]);

/** The addon gives each thread at least this many elements: kElementsPerThread. */
export const ELEMENTS_PER_THREAD = 2 ** 17;

const VECTOR_SIZES = [...around(1, 4, 8, 16, LANES, SHORT_LINE), 100];
const BLOCK_SIZES = [...around(8 * LANES, BLOCK, 2 * BLOCK), 3 * BLOCK + 37, 7 * BLOCK - 5];
/** Rows stop being fed whole at 64 results, and tiles end at 256, 512 or 1024, by item size. */
const TILE_SIZES = around(64, 256, 512, 1024);

/** Up to three axes with `size` elements in all. */
function factored(random, size) {
  const shape = [size];
  while (shape.length < 3 && random.chance(0.4)) {
    const factor = random.pick([1, 2, 3, 4, 5, 7, 16, 31].filter((n) => shape[0] % n === 0));
    shape[0] /= factor;
    shape.push(factor);
  }
  return size === 1 && random.chance(0.5) ? [] : random.shuffled(shape);
}

const pickUpTo = (random, sizes, most) => random.pick(sizes.filter((size) => size <= most));

export function randomShape(random, most) {
  return factored(random, pickUpTo(random, [...VECTOR_SIZES, ...BLOCK_SIZES], most));
}

/** `count` lines of `length` elements. `kept` is the shape of one result for each line. */
export function linesOf(random, count, length) {
  const [kept, line] = [factored(random, count), factored(random, length)];
  return { kept, shape: [...kept, ...line], lineAxes: line.length };
}

/** Lines with at most `most` elements in all. */
export function randomLines(random, most) {
  const lengths = random.chance(0.5) ? VECTOR_SIZES : [...VECTOR_SIZES, ...BLOCK_SIZES];
  const length = pickUpTo(random, lengths, most);
  const counts = [1, 1, 2, 3, ...VECTOR_SIZES, ...TILE_SIZES];
  return linesOf(random, pickUpTo(random, counts, most / Math.max(length, 1)), length);
}

/** Just too few elements for two threads, just enough, and enough for more. */
function threadedSize(random) {
  return random.pick([...around(2 * ELEMENTS_PER_THREAD), 3 * ELEMENTS_PER_THREAD + 4321]);
}

/** `count` lines with enough elements for two threads or three, and a ragged last block. */
export function threadedLines(random, count) {
  return linesOf(random, count, Math.ceil((random.pick([2.1, 3.1]) * ELEMENTS_PER_THREAD) / count));
}

export function threadedShape(random) {
  return factored(random, threadedSize(random));
}
