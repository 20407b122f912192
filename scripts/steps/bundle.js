/**
 * Bundles lib/, since Node takes several times longer over hundreds of modules than over one.
 *
 * The code goes into the few files of dist/chunks/. An entry only re-exports from them, so all
 * share one copy of the state.
 */
import { fromRoot, ROOT } from '../support/project.js';

const PACKAGE_NAME = /^[a-z][\w:/-]+$/;

/** What `import 'ndmask'` does not need. The rest is the chunk `core`. */
const CHUNKS = {
  arrow: /^lib\/(arrow\.ts|io\/arrow\/)/,
  promises: /^lib\/(promises\.ts|jobs\/)/,
  cli: /^lib\/cli\//,
};

function chunkOf(id) {
  const path = id.replace(ROOT, '').replaceAll('\\', '/');
  // The command runs as it loads, and the internals import from every chunk.
  if (path === 'lib/cli/main.ts' || path === 'lib/internals.ts') return null;
  return Object.keys(CHUNKS).find((name) => CHUNKS[name].test(path)) ?? 'core';
}

const OUTPUT = {
  // As deep as lib/support/, whose code finds the package's root from its own URL.
  chunkFileNames: 'chunks/[name].js',
  codeSplitting: {
    includeDependenciesRecursively: false,
    groups: [{ name: chunkOf, debugName: 'chunks' }],
  },
  comments: false,
  keepNames: true,
  minifyInternalExports: false,
  // A literal `require` is there for an application's bundler to find.
  polyfillRequire: false,
  minify: {
    compress: false,
    // Short local variables parse faster. Functions and classes keep their names for stack traces.
    mangle: { toplevel: false, keepNames: true },
    // One character beyond ASCII makes Node decode the whole file slowly, at two bytes for each.
    codegen: { removeWhitespace: false, asciiOnly: true },
  },
};

/** Takes modules as paths in lib/ without extension. Resolves to each file's path and text. */
export async function bundle(modules) {
  // Not at the top, as the build may have had to install it first.
  const { build } = await import('rolldown');
  const { output } = await build({
    input: Object.fromEntries(modules.map((name) => [name, fromRoot(`lib/${name}.ts`)])),
    cwd: ROOT,
    platform: 'node',
    external: PACKAGE_NAME,
    // The `sideEffects` of package.json speaks of the published files, not of each module.
    treeshake: { moduleSideEffects: () => true },
    preserveEntrySignatures: 'allow-extension',
    output: OUTPUT,
    write: false,
  });
  return output.map(({ fileName, code }) => [`dist/${fileName}`, code]);
}
