import { InputError, refuseUnknownOptions } from '@oneway/core';
import { show } from '@oneway/models';

/** One parameter of a method: its default, and the values that it takes. */
export interface Setting<Value> {
  readonly byDefault: Value;
  /** Completes "must be …". */
  readonly expected: string;
  accepts(value: unknown): boolean;
}

/** The value of each setting of a table. */
export type Settings<Table> = {
  readonly [Name in keyof Table]: Table[Name] extends Setting<infer Value> ? Value : never;
};

type SettingTable = Readonly<Record<string, Setting<unknown>>>;

export function probability(byDefault: number): Setting<number> {
  const accepts = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value <= 1;
  return { byDefault, expected: 'a probability from 0 to 1', accepts };
}

/** A whole number. Infinity is one too, and switches off what it counts towards. */
export function wholeNumber(byDefault: number, least: number): Setting<number> {
  const accepts = (value: unknown): boolean =>
    value === Infinity || (Number.isInteger(value) && Number(value) >= least);
  return { byDefault, expected: `a whole number of at least ${least}`, accepts };
}

export function positive<Default extends number | undefined>(byDefault: Default): Setting<number | Default> {
  const accepts = (value: unknown): boolean => Number.isFinite(value) && Number(value) > 0;
  return { byDefault, expected: 'a number above 0', accepts };
}

export function toggle(byDefault: boolean): Setting<boolean> {
  return { byDefault, expected: 'true or false', accepts: (value) => typeof value === 'boolean' };
}

/** One of a few words. The first is the default. */
export function oneOf<const Word extends string>(...words: Word[]): Setting<Word> {
  const accepts = (value: unknown): boolean => words.includes(value as Word);
  return { byDefault: words[0], expected: `one of ${words.join(', ')}`, accepts };
}

/** The table's settings, as `given` has them or else by default. `call` names the method in errors. */
export function readSettings<Table extends SettingTable>(table: Table, given: object, call: string): Settings<Table> {
  const entries = Object.entries(table).map(([name, setting]) => {
    const value: unknown = Reflect.get(given, name);
    if (value === undefined || setting.accepts(value)) return [name, value ?? setting.byDefault];
    throw new InputError(`${call}: ${name} is ${show(value)}, but must be ${setting.expected}`);
  });
  return Object.fromEntries(entries) as Settings<Table>;
}

/** `readSettings`, where nothing else may be given. */
export function readParameters<Table extends SettingTable>(table: Table, given: object, call: string): Settings<Table> {
  refuseUnknownOptions(call, given, table, 'parameter');
  return readSettings(table, given, call);
}
