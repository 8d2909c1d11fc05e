import { InputError, warnOfUnknownOptions } from '@oneway/core';
import { flatten, type Model, type Solution } from '@oneway/models';
import { FormatError } from '../reading/format-error.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { DecodeError } from '../text/decode-error.js';
import { decode } from '../text/decode.js';
import { Builder } from './builder.js';
import { decodeOneHots } from './recovery/channels.js';
import { chooseDefinitions } from './recovery/definitions.js';
import { type DiscreteParts, discretePartsOf } from './discrete.js';
import { type FlatModel, isVariable } from './flat-model.js';
import { formerVariablesOf } from './former-variables.js';
import { formatOutputs } from './outputs.js';
import { Parser } from './parser.js';
import { recoverMachines } from './recovery/machines.js';
import { recoverOptionals } from './recovery/optionals.js';
import { isDefinition } from './recovery/proposal.js';
import { exposeFunctions, gatherGlobals } from './recovery/rewrite.js';
import { phasesIn, warmStartIn } from './search-annotations.js';
import { chooseSetVariables } from './recovery/set-families.js';
import { recoverRoutes } from './recovery/routes/recover-routes.js';
import { mergeAliases } from './recovery/simplify.js';

/** A FlatZinc file as a model. */
export interface FlatZincModel {
  /** Its variables are those of the file that nothing defines. Unless given a `start`, it starts from the file's `warm_start`. */
  readonly model: Model;
  /** Whether the file asks for any solution, and has no objective. */
  readonly isSatisfaction: boolean;
  /** The file's output variables in a solution, as FlatZinc prints them, without the line of dashes. */
  format(solution: Solution): string;
  /** @internal What tells apart the solutions that print differently. */
  outputParts(): DiscreteParts;
}

/**
 * Reads FlatZinc, as MiniZinc writes it for oneway or with its standard library.
 *
 * @throws FormatError when the file is malformed, is cut short, or has a constraint that is not supported.
 */
export async function readFlatZinc(source: Source, options: ReadOptions = {}): Promise<FlatZincModel> {
  warnOfUnknownOptions('readFlatZinc', options, readOptions);
  const parser = new Parser();
  const place = parser.scanner;
  try {
    for await (const { text } of decode(source)) parser.read(text);
    if (parser.isInsideItem) throw new InputError('the file is cut short, or is not FlatZinc: an item has no end');
    const flat = parser.close();
    const { goal, variables, constraints } = flat;
    if (goal) return build(flat, goal, place);
    place.line = Math.max(1, place.line - 1);
    throw new InputError(
      variables.length + constraints.length === 0 ? 'the file is empty' : 'the file is cut short: it has no solve item',
    );
  } catch (error) {
    const isOfFile = error instanceof InputError || error instanceof DecodeError;
    throw isOfFile ? new FormatError(options.file ?? 'input', place.line, error.message) : error;
  }
}

/** Keeps `place` at the line of what it is working on. */
function build(flat: FlatModel, goal: NonNullable<FlatModel['goal']>, place: { line: number }): FlatZincModel {
  mergeAliases(flat);
  chooseSetVariables(flat);
  const start = warmStartIn(goal.search);
  recoverRoutes(flat, start);
  recoverOptionals(flat, start);
  const phases = phasesIn(goal.search);
  for (const { scalars } of phases) for (const scalar of scalars) if (isVariable(scalar)) scalar.root.isHinted = true;
  for (const variable of start.keys()) variable.isHinted = true;
  exposeFunctions(flat);
  decodeOneHots(flat);
  const order = chooseDefinitions(flat);
  recoverMachines(flat);
  gatherGlobals(flat);
  for (const { inputs } of flat.constraints) for (const input of inputs) if (isVariable(input)) input.uses++;
  for (const variable of order) if (variable.definer && variable.definer.result !== variable) variable.uses--;

  const builder = new Builder();
  const { model } = builder;
  for (const variable of flat.variables) {
    place.line = variable.line;
    if (variable.root === variable && !variable.definer && !variable.report) builder.addFree(variable);
  }
  for (const variable of order) {
    if (!variable.definer) continue;
    place.line = variable.definer.line;
    builder.addDefined(variable, variable.definer);
  }
  for (const constraint of flat.constraints) {
    place.line = constraint.line;
    if (!isDefinition(constraint)) builder.post(constraint);
  }
  place.line = goal.line;
  if (goal.sense !== 'satisfy') model[goal.sense](builder.valueOf(goal.objective));
  for (const { scalars, variable, value } of phases) {
    const views = scalars
      .map((scalar) => flatten(builder.nodes.asView(builder.valueOf(scalar))))
      .flatMap(({ nodes, coefficients, constant }) =>
        nodes.length === 1 ? { node: nodes[0], scale: coefficients[0], offset: constant } : [],
      );
    if (views.length > 0) model.store.phases.push({ views, variable, value });
  }
  for (const [variable, value] of start) if (!variable.report) builder.suggest(variable, value);
  model.store.former = formerVariablesOf(flat, model);
  const outputs = flat.outputs.map((output) => ({
    ...output,
    values: output.values.map((scalar) => (isVariable(scalar) && scalar.root.report) || builder.valueOf(scalar)),
  }));
  const outputParts = (): DiscreteParts =>
    discretePartsOf(
      outputs.flatMap(({ values }) => values.filter((value) => typeof value !== 'function')),
      model,
    );
  return {
    model,
    isSatisfaction: goal.sense === 'satisfy',
    format: (solution) => formatOutputs(outputs, solution),
    outputParts,
  };
}
