/** What files need, loaded on first use. The Sync functions could not wait for an `import()`. */
import { createRequire } from 'node:module';
import type * as Zlib from 'node:zlib';

import type * as Fflate from 'fflate';
import type * as Papa from 'papaparse';

import { packageRoot } from '../support/package-root.js';

/** A bundler follows only a literal `require`, which Node does not give to an ES module. */
function onFirstUse<Exports>(name: string, fromBundle: () => unknown): () => Exports {
  let loaded: Exports | undefined;
  const load = (): unknown =>
    typeof require === 'function' && packageRoot() === null
      ? fromBundle()
      : createRequire(import.meta.url)(name);
  return () => (loaded ??= load() as Exports);
}

export const fflate = onFirstUse<typeof Fflate>('fflate', () => require('fflate'));
export const papaparse = onFirstUse<typeof Papa>('papaparse', () => require('papaparse'));
export const zlib = (): typeof Zlib => process.getBuiltinModule('node:zlib');
