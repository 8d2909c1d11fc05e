import { refuseUnknownOptions } from '@oneway/core';
import type { Model } from '@oneway/models';
import { FormatError } from '../reading/format-error.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { fixedJobs, flexibleJobs } from './shop-layouts.js';
import { type Job, shopModel } from './shop-model.js';
import { scanShop, type ShopText } from './shop-text.js';

type Layout = (text: ShopText) => Job[];

/**
 * Reads a job shop in the layout of the OR-Library, as a model of intervals that minimizes the makespan.
 *
 * @throws FormatError when the file is malformed or is cut short.
 */
export async function readJobShop(source: Source, options: ReadOptions = {}): Promise<Model> {
  refuseUnknownOptions('readJobShop', options, readOptions);
  return readShop(source, options, fixedJobs);
}

/**
 * Reads a flexible job shop in the layout of Brandimarte (1993), as a model of intervals that minimizes the makespan.
 *
 * @throws FormatError when the file is malformed or is cut short.
 */
export async function readFlexibleJobShop(source: Source, options: ReadOptions = {}): Promise<Model> {
  refuseUnknownOptions('readFlexibleJobShop', options, readOptions);
  return readShop(source, options, flexibleJobs);
}

/** Reads a shop in the one layout that the whole file fits. */
export const readEitherShop = (source: Source, options: ReadOptions): Promise<Model> =>
  readShop(source, options, jobsInEitherLayout);

async function readShop(source: Source, options: ReadOptions, layout: Layout): Promise<Model> {
  const text = await scanShop(source, options);
  return text.cursor.locating(() => shopModel(layout(text)));
}

function jobsInEitherLayout(text: ShopText): Job[] {
  const { cursor, size } = text;
  if (size.values.length > 2) return flexibleJobs(text);
  const [fixed, flexible] = [attempt(fixedJobs, text), attempt(flexibleJobs, text)];
  if (!(fixed instanceof FormatError)) {
    if (flexible instanceof FormatError) return fixed;
    throw cursor.error(
      'this reads both as a job shop and as a flexible one; give the format jobshop or fjs',
      size.line,
    );
  }
  if (!(flexible instanceof FormatError)) return flexible;
  // The layout that fits for longer is more likely the one that was meant.
  const [likely, other] = [
    { name: 'a job shop', error: fixed },
    { name: 'a flexible job shop', error: flexible },
  ].sort((a, b) => b.error.line - a.error.line);
  throw cursor.error(
    `as ${likely.name}, ${causeOf(likely.error)} (as ${other.name}, on line ${other.error.line}, ${causeOf(other.error)})`,
    likely.error.line,
  );
}

const causeOf = ({ message, file, line }: FormatError): string => message.slice(`${file}:${line}: `.length);

function attempt(layout: Layout, text: ShopText): Job[] | FormatError {
  try {
    return layout(text);
  } catch (error) {
    if (error instanceof FormatError) return error;
    throw error;
  }
}
