import { InputError } from '@oneway/core';
import { FormatError } from '../reading/format-error.js';
import type { CompilerMessage, Location, MiniZincProject } from './compiler.js';

type Naming = MiniZincProject['nameOf'];

/** A file of MiniZinc's standard library, or of ours. */
const LIBRARY = /(^|[/\\])(share[/\\]minizinc|minizinc[/\\]lib)[/\\]/;

/** The innermost place in the user's own files, since a line of a library does not say which call was wrong. */
function placeOf({ location, stack = [] }: CompilerMessage): Location | undefined {
  const places = [location, ...stack.map((frame) => frame.location).reverse()].filter(
    (place) => place?.filename && place.firstLine > 0,
  );
  return places.find((place) => place && !LIBRARY.test(place.filename)) ?? places[0];
}

function textOf({ what, message, value }: CompilerMessage): string {
  const text = typeof message === 'object' ? JSON.stringify(message) : String(message ?? value ?? '');
  return [what, text.replace(/\s+/g, ' ').trim()].filter(Boolean).join(': ');
}

/** The warnings and the `trace` output of a run, a line each. */
export function warningsIn(messages: readonly CompilerMessage[], nameOf: Naming): string[] {
  return messages
    .filter((message) => ['warning', 'trace', 'stderr'].includes(message.type) && textOf(message))
    .map((message) => {
      const place = placeOf(message);
      return (place ? `${nameOf(place.filename)}:${place.firstLine}: ` : '') + textOf(message);
    });
}

/** Why a run failed: its first error, since the later ones often follow from that, or else all that it said. */
export function causeIn(messages: readonly CompilerMessage[]): string {
  const error = messages.find(({ type }) => type === 'error');
  return (error ? [error] : messages).map(textOf).join(' ').trim() || 'it gave no cause';
}

/** The same with its place, if it has one. */
export function errorIn(messages: readonly CompilerMessage[], nameOf: Naming): InputError {
  const error = messages.find(({ type }) => type === 'error');
  const place = error && placeOf(error);
  return place
    ? new FormatError(nameOf(place.filename), place.firstLine, causeIn(messages))
    : new InputError(`MiniZinc failed: ${causeIn(messages)}`);
}
