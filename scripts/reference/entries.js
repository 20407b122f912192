import { basename } from 'node:path';

import { fromRoot, readJson } from '../support/project.js';

const { name, exports } = readJson('package.json');

/** The package's entry points: what users import, an identifier for it, and where it is declared. */
export const ENTRIES = Object.entries(exports)
  .filter(([subpath]) => subpath !== './package.json')
  .map(
    ([
      subpath,
      {
        import: { types },
      },
    ]) => ({
      specifier: name + subpath.slice(1),
      name: basename(name + subpath.slice(1)),
      declarations: fromRoot(types),
      module: fromRoot(types.replace(/\.d\.ts$/, '.js')),
    }),
  );

/** How a user's project compiles, in the form of tsconfig.json. */
export const COMPILER_OPTIONS = {
  target: 'es2023',
  lib: ['es2023'],
  module: 'nodenext',
  types: ['node'],
  typeRoots: [fromRoot('node_modules/@types')],
  strict: true,
  skipLibCheck: true,
};
