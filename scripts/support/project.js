/** Where things are in this checkout. Needs no installed package, as it runs before `npm ci`. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export const fromRoot = (...parts) => join(ROOT, ...parts);

export const readJson = (path) => JSON.parse(readFileSync(fromRoot(path), 'utf8'));

/** The files at or below a path, sorted, relative to the root and with forward slashes. */
export function filesUnder(path) {
  if (!existsSync(fromRoot(path))) return [];
  if (!statSync(fromRoot(path)).isDirectory()) return [path];
  return readdirSync(fromRoot(path))
    .toSorted()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

/** The command line of an installed package's program. The shims in .bin need a shell on Windows. */
export function packageCommand(packageName, program = packageName) {
  const { bin } = readJson(`node_modules/${packageName}/package.json`);
  const script = typeof bin === 'string' ? bin : bin[program];
  return [process.execPath, fromRoot('node_modules', packageName, script)];
}
