import type { Solution } from '@oneway/models';
import type { Output, Value } from './flat-model.js';

/** Prints the outputs' values in a solution as FlatZinc does. */
export function formatOutputs(
  outputs: readonly (Omit<Output, 'values'> & { values: (Value | ((solution: Solution) => number))[] })[],
  solution: Solution,
): string {
  return outputs
    .map(({ name, type, dimensions, values, elements }) => {
      const numbers = values.map((value) => (typeof value === 'function' ? value(solution) : solution.value(value)));
      const words = (elements ? spellSets(elements, numbers) : numbers.map((value) => spell(value, type))).join(', ');
      return `${name} = ${dimensions ? `array${dimensions.length}d(${dimensions.join(', ')}, [${words}])` : words};\n`;
    })
    .join('');
}

function spell(value: number, type: Output['type']): string {
  if (type === 'bool') return String(value !== 0);
  return type === 'int' ? BigInt(Math.round(value)).toString() : String(value).replace(/^(-?\d+)(e|$)/, '$1.0$2');
}

function spellSets(elements: readonly (readonly number[])[], memberships: readonly number[]): string[] {
  let at = 0;
  return elements.map((possible) => `{${possible.filter(() => memberships[at++] !== 0).join(', ')}}`);
}
