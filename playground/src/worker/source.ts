// Runs the editor's text as a module, and traces its errors back to their lines.
import { type ImportDeclaration, parse } from 'acorn';
import * as oneway from 'oneway';
import type { Fault } from '../messages.js';
import type { View } from './views.js';

export interface Loaded {
  readonly model: oneway.Model;
  readonly view?: View;
  /** What a MiniZinc model prints for a feasible solution. */
  readonly output?: (solution: oneway.Solution) => Promise<string>;
}

export class SourceError extends Error {
  constructor(
    message: string,
    readonly line: number | undefined,
  ) {
    super(message);
  }
}

/** The address of the user's module, by which its lines are found in a stack trace. */
let moduleUrl: string | undefined;

const urlOf = (code: string): string => URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));

/** A worker has no import map, so `oneway` becomes a module that hands out this worker's copy of the library. */
function libraryUrl(): string {
  Object.assign(globalThis, { onewayLibrary: oneway });
  return urlOf(`export const { ${Object.keys(oneway).join()} } = globalThis.onewayLibrary;`);
}

/** A browser gives no line for a syntax error in an imported module, and a parser does. */
function importsOf(source: string): ImportDeclaration[] {
  try {
    const { body } = parse(source, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
    return body.filter((statement) => statement.type === 'ImportDeclaration');
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: { line: number } };
    throw new SourceError(`SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, '')}`, loc?.line);
  }
}

function checkImport({ source, specifiers, loc }: ImportDeclaration): void {
  if (source.value !== 'oneway')
    throw new SourceError(`The playground can import only 'oneway', not ${source.raw}`, loc?.start.line);
  for (const specifier of specifiers) {
    if (specifier.type === 'ImportNamespaceSpecifier') continue;
    const imported = specifier.type === 'ImportSpecifier' ? specifier.imported : undefined;
    const name = imported?.type === 'Identifier' ? imported.name : String(imported?.value ?? 'default');
    if (!(name in oneway)) throw new SourceError(`oneway has no export called "${name}"`, specifier.loc?.start.line);
  }
}

export async function runSource(source: string): Promise<Loaded> {
  const imports = importsOf(source);
  imports.forEach(checkImport);
  const library = JSON.stringify(libraryUrl());
  moduleUrl = urlOf(
    imports.reduceRight((code, { source: { start, end } }) => code.slice(0, start) + library + code.slice(end), source),
  );
  const exported = (await import(/* @vite-ignore */ moduleUrl)) as { default?: unknown; view?: View };
  const model: unknown = typeof exported.default === 'function' ? await exported.default() : exported.default;
  if (model instanceof oneway.Model) return { model, view: exported.view };
  throw new Error('The source must export its Model. End it with: export default model;');
}

/** The innermost line of the user's module that an error, or what caused it, passed through. */
function lineOf(error: unknown): number | undefined {
  if (error instanceof SourceError) return error.line;
  if (!(error instanceof Error) || !moduleUrl) return undefined;
  const place = error.stack?.split(`${moduleUrl}:`)[1];
  return lineOf(error.cause) ?? (place ? parseInt(place) : undefined);
}

export function faultOf(error: unknown): Fault {
  const isBuiltIn = [TypeError, ReferenceError, RangeError, SyntaxError].some((type) => error instanceof type);
  return { message: error instanceof Error && !isBuiltIn ? error.message : String(error), line: lineOf(error) };
}
