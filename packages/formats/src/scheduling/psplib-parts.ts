import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import { checkWholeAmount, fieldsBeforeComment, isComment, isData, numberAt, type Row } from '../reading/rows.js';
import type { ReadOptions, Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';

/** The patterns here are matched against a line's letters and digits alone, in lower case. */
const squeezed = (text: string): string => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The headings of each table's columns. */
const TABLES = {
  'PROJECT INFORMATION': /^pronrjobsreldateduedatetardcostmpmtime$/,
  'PRECEDENCE RELATIONS': /^jobnrmodessuccessorssuccessors$/,
  'REQUESTS/DURATIONS': /^jobnrmodeduration(r\d+)*$/,
  RESOURCEAVAILABILITIES: /^(r\d+)+$/,
};
export type TableName = keyof typeof TABLES;

/** These columns look like the start of a comment. */
const COUNT_COLUMN = /^#(jobs|modes|successors)$/i;

const SETTINGS = {
  projects: /^projects$/,
  jobs: /^jobs(inclsupersourcesink)?$/,
  horizon: /^horizon$/,
  renewable: /^renewable$/,
  nonrenewable: /^nonrenewable$/,
  'doubly constrained': /^doublyconstrained$/,
};
export type SettingName = keyof typeof SETTINGS;

/** Rules across the page, a heading without a table, and notes on how the instance was generated. */
const WITHOUT_EFFECT = /^(|resources|(filewithbasedata|initialvaluerandomgenerator).*)$/;

/** A PSPLIB file, cut into its `name: number` lines and its tables. */
export interface PsplibParts {
  readonly cursor: Line;
  readonly settings: ReadonlyMap<SettingName, number>;
  readonly tables: ReadonlyMap<TableName, readonly Row[]>;
}

export async function scanPsplib(source: Source, options: ReadOptions): Promise<PsplibParts> {
  const settings = new Map<SettingName, number>();
  const tables = new Map<TableName, Row[]>();
  let table: TableName | undefined;
  const cursor = await readLines(source, options, (line) => {
    if (isComment(line)) return;
    const length = fieldsBeforeComment(line, COUNT_COLUMN);
    const text = line.field(0, length - 1);
    const letters = squeezed(text);
    if (WITHOUT_EFFECT.test(letters)) return;
    const heading = (Object.keys(TABLES) as TableName[]).find((name) => squeezed(name) === letters);
    if (heading) {
      if (tables.has(heading)) throw new InputError(`${heading} comes twice`);
      tables.set((table = heading), []);
    } else if (!table) addSetting(settings, text);
    else if (isData(line)) {
      const values = Array.from({ length }, (_, field) =>
        checkWholeAmount(numberAt(line, field), `a number of ${table}`),
      );
      tables.get(table)?.push({ line: line.number, values });
    } else checkColumns(table, text);
  });
  return { cursor, settings, tables };
}

function addSetting(settings: Map<SettingName, number>, text: string): void {
  const [label, ...rest] = text.split(':');
  const name = (Object.keys(SETTINGS) as SettingName[]).find((known) => SETTINGS[known].test(squeezed(label)));
  if (!name) throw new InputError(`${quote(text)} is not part of PSPLIB's layout`);
  const digits = /^(\d+)\s*[rnd]?$/i.exec(rest.join(':').trim())?.[1];
  if (digits === undefined) throw new InputError(`expected a colon and a whole number in ${quote(text)}`);
  if (settings.has(name)) throw new InputError(`"${name}" comes twice`);
  const value = checkWholeAmount(Number(digits), `"${name}"`);
  if (name === 'projects' && value !== 1) throw new InputError(`only one project is supported, but there are ${value}`);
  if ((name === 'nonrenewable' || name === 'doubly constrained') && value > 0)
    throw new InputError(`${name} resources are not supported`);
  settings.set(name, value);
}

function checkColumns(table: TableName, text: string): void {
  const letters = squeezed(text);
  if (!TABLES[table].test(letters)) throw new InputError(`${quote(text)} does not name the columns of ${table}`);
  if (letters.match(/\d+/g)?.some((number, at) => Number(number) !== at + 1))
    throw new InputError(`the resources of ${table} must come in the order R 1, R 2, and so on`);
}
