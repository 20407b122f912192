import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { fs } from './builtins.js';

/** The folder in which ndmask is installed, or null if this code is in an application's bundle. */
export function packageRoot(): string | null {
  try {
    const root = fileURLToPath(new URL('../..', import.meta.url));
    const manifest = fs.readFileSync(join(root, 'package.json'), 'utf8');
    return (JSON.parse(manifest) as { name?: unknown }).name === 'ndmask' ? root : null;
  } catch {
    return null; // No manifest; or a CommonJS bundle, which has no `import.meta.url`.
  }
}
