import { InputError, warn, warnOfUnknownOptions } from '@oneway/core';
import { INSPECT } from './print.js';

/** A value of unknown type, as an error message shows it. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (isCollection(value)) return `the ${value.isOrdered ? 'list' : 'set'} variable "${value.name}"`;
  if (isInterval(value)) return `the interval "${value.name}"`;
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Promise) return 'a promise that lacks its await';
  if (!(INSPECT in value))
    return value.constructor === Object ? 'an object' : `an object (${value.constructor?.name ?? 'plain'})`;
  const text = (value as { toString(): string }).toString();
  if ('relation' in value) return `the constraint ${text}`;
  if ('missOf' in value) return 'lower' in value ? `the variable "${text}"` : `the expression ${text}`;
  return 'verdict' in value ? 'a solution' : `the ${text}`;
}

/** Whether a value is a list or set variable, whose class imports this module. */
export function isCollection(value: unknown): value is { readonly name: string; readonly isOrdered: boolean } {
  return typeof value === 'object' && value !== null && 'isOrdered' in value && 'universe' in value;
}

/** Whether a value is an interval, whose class imports this module. */
export function isInterval(value: unknown): value is { readonly name: string } {
  return typeof value === 'object' && value !== null && 'isOptional' in value && 'present' in value;
}

/** Returns `value` if it is a number other than NaN. */
export function checkNumber(value: unknown, what: string): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw new InputError(`${what} is ${show(value)}, but must be a number`);
}

/** Returns `value` if it is a finite number. */
export function checkFinite(value: unknown, what: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(`${what} is ${show(value)}, but must be a finite number`);
}

/** Returns `value` if it is a whole number of at least `least`. */
export function checkWhole(value: unknown, what: string, least = -Infinity): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value;
  const range = least > -Infinity ? ` of at least ${least}` : '';
  throw new InputError(`${what} is ${show(value)}, but must be a whole number${range}`);
}

/** Throws unless `value` is an array or a typed array. */
export function checkList(value: unknown, what: string): void {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return;
  const advice =
    typeof value === 'object' && value !== null && Symbol.iterator in value ? '; copy it with Array.from' : '';
  throw new InputError(`${what} is ${show(value)}, but must be a list${advice}`);
}

/** The most variables, or expressions from one call, that a model may have. Many more would exhaust a default heap. */
export const MOST_ITEMS = 10_000_000;

/** Throws if a model that has `present` items has no room for `count` more. */
export function checkRoom(present: number, count: number, items: string, what: string): void {
  if (present + count <= MOST_ITEMS) return;
  const limit = `a model holds at most ${MOST_ITEMS.toLocaleString('en-US')} ${items}`;
  throw new InputError(`${what} is ${count}, but ${limit}${present > 0 ? `, and this one has ${present}` : ''}`);
}

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): boolean {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/** The list that a function was given, either as one array or spread. */
export function listIn<Item>(given: readonly unknown[], call: string): readonly Item[] {
  const [first, second] = given;
  if (!isList(first)) return given as readonly Item[];
  // Anything but more operands may follow, since a caller such as `rows.map(max)` passes arguments of its own.
  if (
    isList(second)
      ? (second as ArrayLike<unknown>).length > 0
      : typeof second === 'object' && second !== null && 'integer' in second
  )
    throw new InputError(`${call}: an array must be the only argument; join them, as in ${call}([...xs, y])`);
  return first as readonly Item[];
}

/** The way out, for a value that stands where an expression or a constraint should. */
export function adviceOn(value: unknown): string {
  if (isCollection(value)) return '; use a value of it, such as its size or sumOf(weights)';
  if (isInterval(value)) return '; use its start, end, duration or present';
  if (Array.isArray(value)) return '; use one item of it or its sum(list), and flatten nested lists with flat()';
  if (value instanceof Set || value instanceof Map) return '; copy it with Array.from';
  if (value === undefined) return '; look for an index past the end of an array, or a missing return';
  if (typeof value === 'string') return '; add expressions with plus, not +, and compare a label with eq or ne';
  if (typeof value === 'boolean') return '; compare expressions with le, ge and eq, not <=, >= and ===';
  return Number.isNaN(value) ? '; look for a missing number, or for - or * where minus or times belongs' : '';
}

/** Warns of unknown options, and of an argument that stands in their place but holds none, such as a second constraint. */
export function checkOptions<Options extends object>(
  call: string,
  given: Options,
  known: Record<keyof Options, true>,
): void {
  if (typeof given === 'object' && !Array.isArray(given) && !(given && INSPECT in given))
    return warnOfUnknownOptions(call, given, known);
  warn(
    `${call} ignores ${show(given)}, since its second argument is for the options { ${Object.keys(known).join(', ')} }`,
  );
}
