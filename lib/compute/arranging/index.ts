export { applyAlongAxis, applyOverAxes } from './applying.js';
export {
  atleast1d,
  atleast2d,
  atleast3d,
  expandDims,
  flip,
  moveaxis,
  ravel,
  reshape,
  rollaxis,
  squeeze,
  swapaxes,
  transpose,
} from './axes.js';
export { broadcastArrays, broadcastShapes, broadcastTo } from './broadcasting.js';
export { diag, diagflat } from './diagonals.js';
export { append, columnStack, concatenate, dstack, hstack, stack, vstack } from './joining.js';
export { ndim, shape, size } from './measures.js';
export { resize, tile } from './tile.js';
export { arraySplit, dsplit, hsplit, split, vsplit } from './splitting.js';
