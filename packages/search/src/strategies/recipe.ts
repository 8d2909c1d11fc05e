import type { DefinitionMode } from '@oneway/models';
import type { Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { readParameters, type Setting, type Settings } from '../framework/settings.js';

/** What a named strategy runs on a search, in order. */
export type Parts = (search: Search) => Procedure[];

/** Makes a named strategy of the user's parameters, which it checks at once. */
export type Recipe = (name: string, parameters: object, mode: DefinitionMode) => Parts;

/** The recipe of a strategy that has the parameters in `table`. */
export function recipe<Table extends Record<string, Setting<unknown>>>(
  table: Table,
  partsOf: (search: Search, mode: DefinitionMode, settings: Settings<Table>) => Procedure[],
): Recipe {
  return (name, parameters, mode) => {
    const settings = readParameters(table, parameters, `the strategy ${name}`);
    return (search) => partsOf(search, mode, settings);
  };
}
