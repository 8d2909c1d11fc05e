// A rule for ESLint. The engine asks an invariant what it can do, never what class it is.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, sources } from '../project.mjs';

/** The file that declares each class which extends `Invariant`, directly or not. */
function invariantFiles() {
  const classes = sources().flatMap((source) => {
    const file = join(root, source);
    const declarations = readFileSync(file, 'utf8').matchAll(/\bclass (\w+)(?:<.*>)?\s+extends (\w+)/g);
    return Array.from(declarations, ([, name, parent]) => ({ name, parent, file }));
  });
  const files = new Map([['Invariant', undefined]]);
  for (const known of files.keys()) {
    for (const { name, parent, file } of classes) if (parent === known) files.set(name, file);
  }
  return files;
}

let files;

export const noInvariantInstanceof = {
  meta: { type: 'problem', messages: { asked: 'Ask the invariant for a capability, not whether it is a {{name}}.' } },
  create({ filename, sourceCode, report }) {
    const refuse = (node) => {
      const local = node.name ?? node.property?.name;
      const imports = sourceCode.ast.body.flatMap(({ specifiers = [] }) => specifiers);
      const name = imports.find((specifier) => specifier.local.name === local)?.imported?.name ?? local;
      const file = (files ??= invariantFiles()).get(name);
      if (file && file !== filename) report({ node, messageId: 'asked', data: { name } });
    };
    return {
      'BinaryExpression[operator="instanceof"]': ({ right }) => refuse(right),
      // As in `invariant.constructor === Sum`.
      'BinaryExpression[operator=/^[!=]==$/]': ({ left, right }) => [left, right].forEach(refuse),
    };
  },
};
