/** The API reference as web pages, by TypeDoc. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

import { Application, Converter, ReflectionKind } from 'typedoc';
import { load as loadMissingExports } from 'typedoc-plugin-missing-exports';

import { ScriptError } from '../support/commands.js';
import { filesUnder, fromRoot, ROOT } from '../support/project.js';
import { COMPILER_OPTIONS } from './entries.js';

const SCRATCH = fromRoot('.cache/reference');

/** Matches the opening of each doc comment that is followed by `pattern`. */
const commentBefore = (pattern) =>
  new RegExp(String.raw`/\*\*(?=((?!\*/)[^])*\*/\n${pattern})`, 'g');

/**
 * Tags for TypeDoc alone, which an editor would show if they were in the source. Without them a
 * constant that can be called has no parameters, and `MaskedArray` is a type with no constructor.
 */
const tagged = (declarations) =>
  declarations
    .replaceAll(commentBefore('(export )?declare const (?!constants:)'), '/** @function')
    .replaceAll(commentBefore(String.raw`export \* as ma `), '/** @primaryExport');

function copyDeclarations() {
  rmSync(SCRATCH, { recursive: true, force: true });
  for (const path of filesUnder('dist').filter((file) => file.endsWith('.d.ts'))) {
    mkdirSync(dirname(join(SCRATCH, path)), { recursive: true });
    writeFileSync(join(SCRATCH, path), tagged(readFileSync(fromRoot(path), 'utf8')));
  }
}

/** Modules go by what users import, and not by their files. */
function nameModules(project, entries) {
  for (const module of project.getChildrenByKind(ReflectionKind.Module)) {
    const entry = entries.find(({ declarations }) => declarations.endsWith(`${module.name}.d.ts`));
    module.name = entry?.specifier ?? module.name;
  }
}

/** The compiler spells out the conditions behind a result, over a screen. The source is shorter. */
function shortenResult(context, signature, declaration) {
  if (declaration?.type && String(signature.type).includes(' extends '))
    signature.type = context.converter.convertType(context.withScope(signature), declaration.type);
}

export async function writeSite(entries, folder) {
  copyDeclarations();
  const files = entries.map(({ declarations }) => join(SCRATCH, relative(ROOT, declarations)));
  const tsconfig = join(SCRATCH, 'tsconfig.json');
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions: COMPILER_OPTIONS, files }));
  const app = await Application.bootstrapWithPlugins({
    entryPoints: files.map((path) => path.replaceAll('\\', '/')),
    tsconfig,
    name: 'ndmask',
    readme: 'none',
    // It gives pages to the types that signatures use and no entry exports, such as options.
    plugin: [loadMissingExports],
    collapseInternalModule: true,
    internalModule: 'Types in signatures',
    useFirstParagraphOfCommentAsSummary: true,
    groupOrder: ['Namespaces', 'Classes', 'Functions', 'Variables', '*'],
    disableSources: true,
    excludeExternals: true,
    excludeProtected: false,
    hideGenerator: true,
    validation: { notExported: false },
    logLevel: 'Warn',
  });
  app.converter.on(Converter.EVENT_CREATE_SIGNATURE, shortenResult);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    nameModules(project, entries);
    // It is left on the constants that cannot be called.
    for (const { comment } of project.getReflectionsByKind(ReflectionKind.Variable))
      comment?.removeModifier('@function');
  });
  const project = await app.convert();
  if (project !== undefined) await app.generateDocs(project, folder);
  if (app.logger.hasErrors()) throw new ScriptError('TypeDoc failed.');
}
