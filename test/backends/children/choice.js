/** Reports what the package at the given root chooses, and what it says about it. */
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';

const report = { warnings: [] };
process.on('warning', ({ code, message }) => report.warnings.push({ code, message }));

const entry = pathToFileURL(join(process.argv[2], 'dist/index.js'));
const { backend, setThreads } = await import(entry);
try {
  report.chosen = backend();
  setThreads(7);
  report.afterSetThreads = backend();
} catch ({ code, message, cause }) {
  report.error = { code, message, hasCause: cause instanceof Error };
}
await setImmediate();
console.log(JSON.stringify(report));
