/** Writes code that uses each public name, as a user's would. */
import ts from 'typescript';

const { Alias, Class, Interface, Value, ValueModule } = ts.SymbolFlags;

/** Whether a symbol is the package's own, unlike the `length` of a function. */
const isOurs = (program, symbol) =>
  symbol.declarations?.some((node) => {
    const file = node.getSourceFile();
    return !program.isSourceFileDefaultLibrary(file) && !file.fileName.includes('/node_modules/');
  }) ?? true;

/** Private names and symbols cannot follow a dot. */
const isReachable = ({ name, valueDeclaration }) =>
  !/^(#|__@)/.test(name) &&
  !(valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private);

/**
 * Every export of a module and every member of one, as `{ label, code, signatures }`. The
 * `code` ends in the name. It follows results too, since some classes are met only as results.
 */
export function usesOf(program, module, root) {
  const checker = program.getTypeChecker();
  const seen = new Set();

  function* ofMembers(type, label, code) {
    for (const member of type.getProperties()) {
      if (member.name === 'prototype' || !isReachable(member) || !isOurs(program, member)) continue;
      yield* ofValue(member, `${label}.${member.name}`, `${code}.${member.name}`);
    }
  }

  function* ofInstance(symbol, code) {
    if (!(symbol?.flags & (Class | Interface)) || seen.has(symbol) || !isOurs(program, symbol))
      return;
    seen.add(symbol);
    yield* ofMembers(checker.getDeclaredTypeOfSymbol(symbol), symbol.name, code);
  }

  function* ofValue(symbol, label, code) {
    const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
    const signatures = type.getCallSignatures();
    yield { label, code, signatures };
    // The type of a class itself has the symbol of its instances.
    if (!type.getProperty('prototype')) yield* ofInstance(type.symbol, `${code}!`);
    for (const signature of signatures) {
      const result = checker.getAwaitedType(signature.getReturnType());
      yield* ofInstance(result?.symbol, `(await ${code}!(...anything))`);
    }
  }

  function* ofType(symbol, label) {
    yield { label, code: `anything as ${label}`, signatures: [] };
    const parameters = symbol.declarations[0].typeParameters ?? [];
    const required = parameters.filter((parameter) => !parameter.default).map(() => 'any');
    const type = required.length > 0 ? `${label}<${required.join()}>` : label;
    yield* ofInstance(symbol, `(anything as unknown as ${type})`);
  }

  function* ofExportedValue(symbol, label) {
    yield* ofValue(symbol, label, label);
    yield* ofMembers(checker.getTypeOfSymbol(symbol), label, label);
    if (symbol.flags & Class) yield* ofInstance(symbol, `${label}.prototype`);
  }

  function* ofModule(symbol, prefix) {
    for (const exported of checker.getExportsOfModule(symbol)) {
      const target = exported.flags & Alias ? checker.getAliasedSymbol(exported) : exported;
      const label = `${prefix}.${exported.name}`;
      const isValue = target.flags & Value && !checker.getTypeOnlyAliasDeclaration(exported);
      // TypeScript shows no comment for `export * as name`, wherever it is put.
      if (target.flags & ValueModule) yield* ofModule(target, label);
      else if (isValue) yield* ofExportedValue(target, label);
      else yield* ofType(target, label);
    }
  }

  return [...ofModule(module, root)];
}
