// A rule for ESLint. The one in eslint-plugin-import-x lets a circle pass if one of its imports is of types alone.
import { readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { root, sourceOf } from '../project.mjs';

const known = new Map();

/** The project's files that a text imports, each with the place of its import. */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const source = sourceOf(fileName, file);
    return source ? { target: join(root, source), pos } : [];
  });
}

function importsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (known.get(file)?.changed !== changed)
    known.set(file, { changed, imports: importsIn(file, readFileSync(file, 'utf8')) });
  return known.get(file).imports;
}

/** A shortest chain of imports from one file to another. `barren` collects the files from which there is none. */
function chainOf(from, to, barren) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    if (barren.has(file)) continue;
    for (const { target } of importsOf(file)) if (!chains.has(target)) chains.set(target, [...chain, target]);
  }
  for (const file of chains.keys()) barren.add(file);
  return undefined;
}

export const noImportCircles = {
  meta: { type: 'problem', messages: { circle: 'This import closes a circle: {{files}}.' } },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      const barren = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const files = chainOf(target, filename, barren)?.map((file) => relative(root, file));
        if (files)
          report({ loc: sourceCode.getLocFromIndex(pos), messageId: 'circle', data: { files: files.join(' → ') } });
      }
    },
  }),
};
