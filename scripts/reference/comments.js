/** Asks the language service, as an editor does, for the comment of each public name. */
import ts from 'typescript';

import { fromRoot, ROOT } from '../support/project.js';
import { COMPILER_OPTIONS } from './entries.js';
import { usesOf } from './uses.js';

/** A file that exists only in memory. */
const PROBE = fromRoot('probe.ts').replaceAll('\\', '/');

/** Most of the time of a hover goes to printing its type, which is cut off at this length. */
const TYPE_LENGTH = 1;

function languageService(probe) {
  const { options } = ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, ROOT);
  const readFile = (path) => (path === PROBE ? probe.text : ts.sys.readFile(path));
  return ts.createLanguageService({
    ...ts.sys,
    readFile,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getProjectVersion: () => String(probe.text.length),
    getScriptFileNames: () => [PROBE],
    getScriptVersion: (path) => String(path === PROBE ? probe.text.length : 0),
    getScriptSnapshot(path) {
      const text = readFile(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
  });
}

/** The public names of the entry points for which an editor would show no comment. */
export function findUncommented(entries) {
  const imports = entries.map(
    ({ name, module }) => `import * as ${name} from ${JSON.stringify(module)};\n`,
  );
  const probe = { text: `${imports.join('')}declare const anything: any[];\n` };
  const service = languageService(probe);
  const program = service.getProgram();
  const checker = program.getTypeChecker();
  const uses = entries.flatMap(({ name }, i) => {
    const { moduleSpecifier } = program.getSourceFile(PROBE).statements[i];
    return usesOf(program, checker.getSymbolAtLocation(moduleSpecifier), name);
  });

  const questions = uses.map(({ label, code, signatures }) => {
    const position = probe.text.length + code.length - 1;
    probe.text += signatures.length > 0 ? `${code}(...anything);\n` : `${code};\n`;
    // The call picks one overload. Any other shows its own comment, or else that of the first.
    const hasBareOverload =
      signatures.length > 1 && signatures[0].getDocumentationComment(checker).length === 0;
    return { label, position, hasBareOverload };
  });
  const isBare = (position) =>
    !service.getQuickInfoAtPosition(PROBE, position, TYPE_LENGTH)?.documentation?.length;
  return questions
    .filter(({ position, hasBareOverload }) => hasBareOverload || isBare(position))
    .map(({ label }) => label);
}
