import { InputError } from '../invariant/errors.js';
import { warn } from './warn.js';

/** An object with a key for each option, such as `{ name: true, weight: true }`. The compiler keeps it complete. */
export type OptionNames<Options> = Readonly<Record<Options extends unknown ? keyof Options : never, unknown>>;

/** Throws for an option that `call` does not have. Every new function checks its options so. */
export function refuseUnknownOptions<Options extends object>(
  call: string,
  options: Options | undefined,
  names: NoInfer<OptionNames<Options>>,
  noun = 'option',
): void {
  for (const name of keysOf(options)) {
    if (!Object.hasOwn(names, name)) throw new InputError(complaint(call, noun, name, Object.keys(names)));
  }
}

/** Warns of each option that `call` does not have. It is for functions whose callers rely on them to go on. */
export function warnOfUnknownOptions<Options extends object>(
  call: string,
  options: Options | undefined,
  names: NoInfer<OptionNames<Options>>,
): void {
  for (const name of keysOf(options)) {
    if (!Object.hasOwn(names, name)) warn(complaint(call, 'option', name, Object.keys(names)));
  }
}

/** `rows.map(allDifferent)` passes a number in the place of the options. */
function keysOf(options: unknown): string[] {
  return typeof options === 'object' && options !== null ? Object.keys(options) : [];
}

function complaint(call: string, noun: string, name: string, names: readonly string[]): string {
  const facts = `${call} has no ${noun} "${name}"; it has ${names.join(', ') || 'none'}`;
  if (names.length < 2) return facts;
  const distances = names.map((known) => unlikeness(name.toLowerCase(), known.toLowerCase()));
  return `${facts}. The nearest is "${names[distances.indexOf(Math.min(...distances))]}".`;
}

/** The share of two words' letters that is outside their longest common subsequence. */
function unlikeness(first: string, second: string): number {
  let common = new Int32Array(second.length + 1);
  for (const letter of first) {
    const next = new Int32Array(common.length);
    for (let at = 0; at < second.length; at++) {
      next[at + 1] = letter === second[at] ? common[at] + 1 : Math.max(common[at + 1], next[at]);
    }
    common = next;
  }
  return 1 - (2 * common[second.length]) / (first.length + second.length);
}
