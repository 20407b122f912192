/** What zip files need, loaded on first use so that importing ndmask does not pay for it. */
import { createRequire } from 'node:module';
import type * as Zlib from 'node:zlib';

import type * as Fflate from 'fflate';

// Not `import()`, which the Sync functions could not wait for.
const require = createRequire(import.meta.url);

export const fflate = (): typeof Fflate => require('fflate') as typeof Fflate;
export const zlib = (): typeof Zlib => require('node:zlib') as typeof Zlib;

/** The compression methods that NumPy uses. */
export const STORED = 0;
export const DEFLATED = 8;
