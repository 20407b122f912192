/** An `import` of these modules runs every getter that they have, which loads all of Node's streams. */
import type * as Fs from 'node:fs';
import type * as Util from 'node:util';

export const fs: typeof Fs = process.getBuiltinModule('node:fs');

const util = process.getBuiltinModule('node:util');

export const inspect: typeof Util.inspect = util.inspect;
export const isDeepStrictEqual: typeof Util.isDeepStrictEqual = util.isDeepStrictEqual;
export const promisify: typeof Util.promisify = util.promisify;
export const types: typeof Util.types = util.types;
