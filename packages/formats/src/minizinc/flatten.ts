import { InputError } from '@oneway/core';
import type { MiniZincProject } from './compiler.js';
import { causeIn, errorIn, warningsIn } from './messages.js';

const FLAT_MODEL = 'flat.fzn';
const OUTPUT_MODEL = 'output.ozn';
const OPERATORS: Readonly<Record<string, string>> = { eq: '=', ne: '!=', le: '<=', lt: '<' };

/** A MiniZinc model, compiled. */
export interface FlattenedMiniZinc {
  readonly flatZinc: string;
  /** The model's own output for a solution, which is given as `FlatZincModel.format` writes it. */
  output(assignments: string): Promise<string>;
}

/**
 * Has MiniZinc compile a model with oneway's library.
 *
 * @throws InputError with MiniZinc's message, as a FormatError if that has a place.
 */
export async function flattenMiniZinc(
  { compiler, args, files, nameOf }: MiniZincProject,
  onWarning?: (message: string) => void,
): Promise<FlattenedMiniZinc> {
  const { succeeded, messages, outputFiles } = await compiler({
    args: ['--compile', '--fzn', FLAT_MODEL, '--ozn', OUTPUT_MODEL, ...args],
    files,
    outputFiles: [FLAT_MODEL, OUTPUT_MODEL],
  });
  if (!succeeded) throw errorIn(messages, nameOf);
  for (const warning of warningsIn(messages, nameOf)) onWarning?.(warning);
  const outputModel = withOperators(outputFiles[OUTPUT_MODEL] ?? '');

  const output = async (assignments: string): Promise<string> => {
    const { messages } = await compiler({
      args: ['--ozn-file', OUTPUT_MODEL],
      files: { [OUTPUT_MODEL]: outputModel },
      outputFiles: [],
      input: `${assignments}----------\n`,
    });
    const sections = messages.find(({ type }) => type === 'solution')?.output;
    if (!sections) throw new InputError(`cannot print the model's output: ${causeIn(messages)}`);
    // `raw` joins the sections of the output items. A model without any has the one section `dzn`.
    return String(sections.raw ?? Object.values(sections).join(''));
  };
  return { flatZinc: outputFiles[FLAT_MODEL] ?? '', output };
}

/** For an optional variable, MiniZinc writes calls such as `int_ne` that it cannot evaluate when it reads them back. */
function withOperators(outputModel: string): string {
  const call = /^(bool: \w+ = )(?:int|float|bool)_(eq|ne|le|lt)\(/gm;
  return outputModel.replace(call, (_, declaration, name) => `${declaration}'${OPERATORS[name]}'(`);
}
