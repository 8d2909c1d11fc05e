import { InputError } from '@oneway/core';
import { show } from '@oneway/models';
import { quote } from '../reading/format-error.js';

/** The fields of one JSON object. Each is taken once and checked, and `finish` refuses any that is left. */
export class Fields {
  private readonly left: Map<string, unknown>;

  constructor(value: unknown) {
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      throw new InputError(`expected an object, but found ${show(value)}`);
    this.left = new Map(Object.entries(value));
  }

  has(key: string): boolean {
    return this.left.has(key);
  }

  take<Value>(key: string, expected: string, accepts: (value: unknown) => boolean, byDefault?: Value): Value {
    const value = this.left.get(key) ?? byDefault;
    if (value === undefined) throw new InputError(`"${key}" is missing`);
    if (value !== byDefault && !accepts(value))
      throw new InputError(`"${key}" ${faultOf(value)}, but must be ${expected}`);
    this.left.delete(key);
    return value as Value;
  }

  number(key: string, byDefault?: number): number {
    return this.take(key, 'a finite number', Number.isFinite, byDefault);
  }

  numbers(key: string): number[] {
    return this.take(key, 'a list of finite numbers', isNumbers);
  }

  list(key: string, byDefault?: unknown[]): unknown[] {
    return this.take(key, 'a list', Array.isArray, byDefault);
  }

  word<const Word extends string>(key: string, words: readonly Word[], otherwise = ''): Word {
    return this.take(key, `one of ${words.join(', ')}${otherwise}`, (value) => words.includes(value as Word));
  }

  name(): string | undefined {
    return this.has('name') ? this.take<string>('name', 'a string', (value) => typeof value === 'string') : undefined;
  }

  finish(): void {
    for (const key of this.left.keys()) throw new InputError(`the field ${quote(key)} is unknown`);
  }
}

/** In a long list of numbers, such as a matrix, the one that is not a number would be hard to find. */
function faultOf(value: unknown): string {
  const at = Array.isArray(value) && value.some(Number.isFinite) ? value.findIndex((own) => !Number.isFinite(own)) : -1;
  return at < 0 ? `is ${show(value)}` : `has ${show((value as unknown[])[at])} at position ${at}`;
}

export const isNumbers = (value: unknown): value is number[] => Array.isArray(value) && value.every(Number.isFinite);
