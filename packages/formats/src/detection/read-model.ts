import { InputError, warnOfUnknownOptions } from '@oneway/core';
import { type Model, show, type Solution } from '@oneway/models';
import { detectFormat, type Format, formatByName, formats } from './detect.js';
import { readCnf, readWcnf } from '../dimacs/read-dimacs.js';
import { readFlatZinc } from '../flatzinc/read-flatzinc.js';
import { readJson } from '../json/read-json.js';
import { readLp } from '../lp/read-lp.js';
import { readMps } from '../mps/read-mps.js';
import { readOpb } from '../opb/read-opb.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { readWcsp } from '../wcsp/read-wcsp.js';

/** What `readModel` accepts beside the content. */
export interface ReadModelOptions extends ReadOptions {
  /** By default the extension of `file` tells the format, and failing that the content. */
  readonly format?: Format;
}

const readers = {
  mps: readMps,
  lp: readLp,
  opb: readOpb,
  cnf: readCnf,
  wcnf: readWcnf,
  wcsp: readWcsp,
  json: readJson,
};

/** `readModel`, with the file's own way to show a solution if it has one. */
export async function readWithOutput(
  given: Source,
  { format: asked, file, onWarning, invariants }: ReadModelOptions = {},
): Promise<{ model: Model; format?: (solution: Solution) => string }> {
  const options = { file, onWarning, invariants };
  const named = asked ?? formatByName(file ?? '');
  if (named !== undefined && !formats.includes(named))
    throw new InputError(`there is no format ${show(named)}; choose from ${formats.join(', ')}`);
  const { format, source } = named ? { format: named, source: given } : await detectFormat(given, options);
  return format === 'fzn' ? readFlatZinc(source, options) : { model: await readers[format](source, options) };
}

/**
 * Reads a model in any format that oneway knows, plain or gzipped.
 *
 * @throws FormatError when the file is malformed, is cut short, or uses a feature that the model would lack.
 */
export async function readModel(source: Source, options?: ReadModelOptions): Promise<Model> {
  warnOfUnknownOptions('readModel', options, { ...readOptions, format: true });
  return (await readWithOutput(source, options)).model;
}
