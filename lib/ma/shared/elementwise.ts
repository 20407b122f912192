/** The elementwise functions, with every input treated as a masked array. */
import { elementwiseFunctions } from '../../array/functions/elementwise/make.js';

// prettier-ignore
export const {
  add, subtract, multiply, divide, floorDivide, remainder, fmod, power, negative, absolute, fabs,
  sqrt, exp, log, log2, log10, hypot, floor, ceil, round, clip, conjugate, angle, maximum, minimum,
  sin, cos, tan, arcsin, arccos, arctan, arctan2, sinh, cosh, tanh, arcsinh, arccosh, arctanh,
  equal, notEqual, less, lessEqual, greater, greaterEqual, allclose,
  logicalAnd, logicalOr, logicalXor, logicalNot,
  bitwiseAnd, bitwiseOr, bitwiseXor, leftShift, rightShift,
} = elementwiseFunctions('masked');

export { absolute as abs, round as around, remainder as mod, divide as trueDivide };
