import { InputError } from '@oneway/core';
import { type Audit, type BuiltExample, catalog } from '@oneway/examples';
import { ExitCode } from '../terminal/exit-code.js';
import { formatCount, formatTable, formatValue } from '../terminal/layout.js';
import { runSearch } from '../solving/run-search.js';
import type { SearchFlags } from '../solving/search-flags.js';
import type { Terminal } from '../terminal/terminal.js';

/** The default time limit of `oneway example`. */
export const EXAMPLE_SECONDS = 5;

/** `oneway example`. */
export function listExamples(flags: SearchFlags, terminal: Terminal): ExitCode {
  if (flags.json) terminal.print([JSON.stringify(catalog.map(({ name, summary }) => ({ name, summary })))]);
  else terminal.print(formatTable(catalog.map(({ name, summary }) => [name, summary])));
  return ExitCode.success;
}

/** `oneway example NAME`. */
export function solveExample(name: string, flags: SearchFlags, terminal: Terminal): Promise<ExitCode> {
  const example = catalog.find((candidate) => candidate.name === name);
  if (example === undefined) {
    throw new InputError(
      `there is no example "${name}"; choose from: ${catalog.map((known) => known.name).join(', ')}`,
    );
  }
  const defaultSeconds = example.seconds ?? EXAMPLE_SECONDS;
  return runSearch({ name, defaultSeconds, load: async () => withVerdict(example.build()) }, flags, terminal);
}

/** Ends the rendering with what the example's own checker says, if it has one. */
function withVerdict({ model, render, audit }: BuiltExample): BuiltExample {
  if (!audit) return { model, render };
  const verdict = ({ objective, faults }: Audit): string =>
    faults.length === 0
      ? `The problem's own checker accepts this, with the objective ${formatValue(objective)}.`
      : `The problem's own checker finds ${formatCount(faults.length, 'fault')}, such as: ${faults[0]}`;
  return { model, render: (solution) => `${render(solution)}\n\n${verdict(audit(solution))}` };
}
