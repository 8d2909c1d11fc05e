import ts from 'typescript';

/** What a module exports: the names of its values and types, and the members that users see on each. */
export function exportsOf(entry: string): { values: string[]; types: string[]; members: Record<string, string[]> } {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, lib: ['lib.es5.d.ts'], types: [] });
  const checker = program.getTypeChecker();
  const isPublic = (declaration: ts.Declaration): boolean =>
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) &&
    !declaration.getFullText().slice(0, declaration.getLeadingTriviaWidth()).includes('@internal') &&
    !program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  const membersOf = (type: ts.Type): string[] =>
    type
      .getProperties()
      .filter(({ name, declarations }) => /^[a-z]/i.test(name) && declarations?.some(isPublic))
      .map(({ name }) => name);

  const surface = { values: [], types: [], members: {} };
  for (const alias of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))) {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const isValue = symbol.flags & ts.SymbolFlags.Value && !alias.declarations.some(ts.isTypeOnlyExportDeclaration);
    if (isValue) surface.values.push(alias.name);
    if (!(symbol.flags & ts.SymbolFlags.Type)) continue;
    surface.types.push(alias.name);
    const statics = isValue && symbol.flags & ts.SymbolFlags.Class ? membersOf(checker.getTypeOfSymbol(symbol)) : [];
    const members = [...membersOf(checker.getDeclaredTypeOfSymbol(symbol)), ...statics.map((name) => `static ${name}`)];
    if (members.length > 0) surface.members[alias.name] = members;
  }
  return surface;
}
