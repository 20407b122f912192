/**
 * The order in which every backend adds up a line of floats. It depends on the length of the line
 * alone, which is why results have the same bits on any CPU, thread count and backend.
 *
 * 1. The line is cut into blocks of BLOCK elements, masked ones included.
 * 2. Element i of a block is added to lane i % LANES, in order. Lanes start at 0.
 * 3. The upper half of the lanes is added to the lower half, until one lane is left.
 * 4. Blocks are merged pairwise: the largest power of two below their number, then the rest.
 *
 * The terms of a matrix product are added so too if the result has one column. With more, vectors
 * run across the columns, and each block has one lane.
 *
 * cpp/kernels/kernels.h has the same constants. Changing them changes the last bits of results.
 */
export const BLOCK = 2048;
export const LANES = 32;

/** A shorter line than this has one lane, so it is added in plain order. */
export const SHORT_LINE = 64;

export const lanesFor = (length: number): number => (length < SHORT_LINE ? 1 : LANES);
