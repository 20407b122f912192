import { execFileSync } from 'node:child_process';

/** The warnings of a script that has the package as `nd`. Each comes once, so it gets its own process. */
export function warningsOf(script) {
  const source = `
    import * as nd from 'ndmask';
    const seen = [];
    process.on('warning', ({ code, message }) => seen.push({ code, message }));
    ${script};
    setImmediate(() => console.log(JSON.stringify(seen)));`;
  const flags = ['--no-warnings', '--input-type=module', '--eval', source];
  return JSON.parse(execFileSync(process.execPath, flags, { encoding: 'utf8' }));
}
