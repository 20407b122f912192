/** Imports the instrumented modules named on the command line, and sends its parent what they did. */
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';

function asString(value) {
  try {
    return String(value);
  } catch {
    return inspect(value); // An object with no prototype has no string form.
  }
}

async function runModule(path) {
  const checked = [];
  const problems = [];
  const note = (line, holds, problem) => {
    checked.push(line);
    if (!holds) problems.push(`line ${line}: ${problem}`);
  };
  globalThis.__checks = {
    shows(line, expected, value) {
      const forms = [...new Set([asString(value), inspect(value)])];
      note(line, forms.includes(expected), `expected ${expected}, got ${forms.join(' or ')}`);
    },
    throws(line, code, outcome) {
      const { error } = outcome;
      const got = 'error' in outcome ? `${error?.code} (${error?.message})` : 'no error';
      note(line, error?.code === code, `expected the error ${code}, got ${got}`);
    },
  };
  try {
    await import(pathToFileURL(path).href);
    return { checked, problems, finished: true };
  } catch (error) {
    return { checked, problems: [...problems, inspect(error)], finished: false };
  }
}

const outcomes = [];
for (const path of process.argv.slice(2)) outcomes.push(await runModule(path));
process.send(outcomes, () => process.exit());
