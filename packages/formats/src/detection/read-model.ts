import { InputError, warnOfUnknownOptions } from '@oneway/core';
import { type Model, show } from '@oneway/models';
import { detectFormat, type Format, formatByName, formats } from './detect.js';
import { readCnf, readWcnf } from '../dimacs/read-dimacs.js';
import { readFlatZinc } from '../flatzinc/read-flatzinc.js';
import { readJson } from '../json/read-json.js';
import { readLp } from '../lp/read-lp.js';
import { readMps } from '../mps/read-mps.js';
import { readOpb } from '../opb/read-opb.js';
import type { ModelFile } from '../reading/model-file.js';
import { readOptions, type Source } from '../reading/source.js';
import type { RoutingOptions } from '../routing/instance.js';
import { readLiLim, readSolomon } from '../routing/read-solomon.js';
import { readTsplib } from '../routing/read-tsplib.js';
import { readPsplib } from '../scheduling/read-psplib.js';
import { readEitherShop, readFlexibleJobShop, readJobShop } from '../scheduling/read-shop.js';
import { readWcsp } from '../wcsp/read-wcsp.js';

/** What `readModel` accepts beside the content. */
export interface ReadModelOptions extends RoutingOptions {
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
  jobshop: readJobShop,
  fjs: readFlexibleJobShop,
  shop: readEitherShop,
  psplib: readPsplib,
};

const routingReaders = { tsplib: readTsplib, solomon: readSolomon, lilim: readLiLim };

/** `readModel`, with the format's own ways to show, save and draw a solution. */
export async function readModelFile(
  given: Source,
  { format: asked, file, onWarning, invariants, rounding }: ReadModelOptions = {},
): Promise<ModelFile> {
  const options = { file, onWarning, invariants };
  const named = asked ?? formatByName(file ?? '');
  if (named !== undefined && !formats.includes(named))
    throw new InputError(`there is no format ${show(named)}; choose from ${formats.join(', ')}`);
  const { format, source } = named ? { format: named, source: given } : await detectFormat(given, options);
  if (format === 'tsplib' || format === 'solomon' || format === 'lilim')
    return routingReaders[format](source, { ...options, rounding });
  if (rounding !== undefined) throw new InputError(`rounding is for routing files, but the format is ${format}`);
  return format === 'fzn' ? readFlatZinc(source, options) : { model: await readers[format](source, options) };
}

/**
 * Reads a model in any format that oneway knows, plain or gzipped.
 *
 * @throws FormatError when the file is malformed, is cut short, or uses a feature that the model would lack.
 */
export async function readModel(source: Source, options?: ReadModelOptions): Promise<Model> {
  warnOfUnknownOptions('readModel', options, { ...readOptions, format: true, rounding: true });
  return (await readModelFile(source, options)).model;
}
