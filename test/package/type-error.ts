// Wrong on purpose. One syntax error in any dependency makes tsc skip all type checks, and
// types.test.js would then pass for nothing.
import { finfo } from 'ndmask';

export const bits: string = finfo('float32').bits;
