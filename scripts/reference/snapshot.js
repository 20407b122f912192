/** The public declarations as one text, with the types behind them, by API Extractor. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';

import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

import { ScriptError } from '../support/commands.js';
import { fromRoot, ROOT } from '../support/project.js';
import { COMPILER_OPTIONS } from './entries.js';

const SCRATCH = fromRoot('.cache/api');

/** API Extractor takes one entry point, so the others become namespaces of the first. */
function writeJointEntry(entries) {
  const lines = entries.map(({ name, module }, i) => {
    const path = JSON.stringify(relative(SCRATCH, module).replaceAll('\\', '/'));
    return i === 0 ? `export * from ${path};` : `export * as ${name} from ${path};`;
  });
  mkdirSync(SCRATCH, { recursive: true });
  writeFileSync(join(SCRATCH, 'entry.d.ts'), lines.join('\n'));
  return join(SCRATCH, 'entry.d.ts');
}

/** A report is Markdown, with notes on each declaration that are of no use here. */
const codeOf = (report) =>
  /^```ts\n([^]*)^```/m
    .exec(report)[1]
    .replaceAll(/^ *\/\/.*\n/gm, '')
    .trim();

export function snapshotOf(entries) {
  const entry = writeJointEntry(entries);
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: fromRoot('package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      compiler: { overrideTsconfig: { compilerOptions: COMPILER_OPTIONS, files: [entry] } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: 'report',
        reportFolder: SCRATCH,
        reportTempFolder: SCRATCH,
      },
    },
  });
  const errors = [];
  const messageCallback = (message) => {
    message.handled = true;
    if (message.logLevel === 'error') errors.push(message.formatMessageWithLocation(ROOT));
  };
  Extractor.invoke(config, { localBuild: true, messageCallback });
  if (errors.length > 0) throw new ScriptError(errors.join('\n'));
  return `${codeOf(readFileSync(join(SCRATCH, 'report.api.md'), 'utf8'))}\n`;
}
