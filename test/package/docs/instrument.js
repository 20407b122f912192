/** Turns the claims in a block of documentation into calls to `__checks`, which runner.js provides. */
import { parseAst } from 'vitest/node';

const ANY_CLAIM = /\/\/ (?:=>|throws\b)/g;
/** After a statement: `// throws CODE`, `// => text`, or `// =>` and then lines of `// text`. */
const CLAIM = /^\s*\/\/ (?:throws (?<code>\S+)|=> (?<text>.+)|=>(?<lines>(?:\n *\/\/.*)+))/;

function* expressionStatements(node) {
  if (node === null || typeof node !== 'object') return;
  for (const child of Object.values(node)) yield* expressionStatements(child);
  if (node.type === 'ExpressionStatement') yield node;
}

function checkingStatement(expression, line, { code, text, lines }) {
  if (code !== undefined) {
    const check = (outcome) => `__checks.throws(${line}, ${JSON.stringify(code)}, ${outcome});`;
    return `try { (${expression}); ${check('{}')} } catch (error) { ${check('{ error }')} }`;
  }
  const expected = text?.trimEnd() ?? lines.replaceAll(/\n *\/\/ ?/g, '\n').slice(1);
  return `__checks.shows(${line}, ${JSON.stringify(expected)}, (${expression}));`;
}

/** The module to run and the line of each claim, both numbered as the page is. */
export function instrument({ code, firstLine }) {
  const original = '\n'.repeat(firstLine - 1) + code;
  const lineAt = (offset) => original.slice(0, offset).split('\n').length;
  const claims = [...original.matchAll(ANY_CLAIM)].map(({ index }) => lineAt(index));
  let source = '';
  let copied = 0;
  for (const { start, end, expression } of expressionStatements(parseAst(original))) {
    const claim = CLAIM.exec(original.slice(end));
    // A statement around one that is already checked stays as it is, and is reported as unchecked.
    if (claim === null || start < copied) continue;
    const line = lineAt(original.indexOf('//', end));
    source += original.slice(copied, start);
    source += checkingStatement(
      original.slice(expression.start, expression.end),
      line,
      claim.groups,
    );
    copied = end;
  }
  return { source: source + original.slice(copied), claims };
}
