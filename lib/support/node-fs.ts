/** `node:fs`. An `import` of it runs every getter that it has, and so loads all of Node's streams. */
import type * as Fs from 'node:fs';

export const fs: typeof Fs = process.getBuiltinModule('node:fs');
