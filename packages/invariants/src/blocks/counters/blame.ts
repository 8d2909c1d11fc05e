import { type Blame, type Meter, NO_NODE, type Random } from '@oneway/core';
import type { CounterPropagator } from './counter-propagator.js';
import { type Counters, IDENTITY, type Penalty } from './counters.js';

/** Walks from a penalty down to a variable, through terms that could take their counter the right way. */
export function blameVariable(
  counters: Counters,
  values: CounterPropagator,
  penalty: Penalty,
  random: Random,
  meter: Meter,
  into: Blame,
): void {
  const { start, source, function: ids, scale, functions } = counters;
  into.value = NaN;
  let { node } = penalty;
  let direction = directionOf(counters, penalty, values.valueOf(node));
  while (node >= counters.domains.lower.length) {
    const first = start.data[node];
    const end = start.data[node + 1];
    into.value = NaN;
    if (first === end) {
      const { inputs = [] } = counters.opaque.get(node) ?? {};
      const suspect = values.suspectOf(node, random);
      [node, direction] = [inputs[suspect ?? random.below(inputs.length)]?.node ?? NO_NODE, 0];
      continue;
    }
    let term = first + random.below(end - first);
    for (let left = end - first; left > 0 && direction !== 0; left--, meter.work += 2) {
      if (canMove(counters, term, values.valueOf(source.data[term]), direction * scale.data[term] > 0)) break;
      term = term + 1 === end ? first : term + 1;
    }
    direction *= Math.sign(scale.data[term]);
    node = source.data[term];
    if (ids.data[term] === IDENTITY) continue;
    const own = functions.all[ids.data[term]];
    const exception = own.exceptions[random.below(own.exceptions.length)];
    if (direction * (own.at(exception) - own.at(values.valueOf(node))) > 0) into.value = exception;
    direction = 0;
  }
  into.variable = node;
}

/** 1 if the penalty's node should rise, −1 if it should fall, and 0 if there is no telling. */
function directionOf(counters: Counters, penalty: Penalty, value: number): number {
  if (value === counters.lower.data[penalty.node]) return 1;
  if (value === counters.upper.data[penalty.node]) return -1;
  return Math.sign(counters.amountAt(penalty, value - 1) - counters.amountAt(penalty, value + 1));
}

function canMove(
  { source, function: ids, functions, lower, upper }: Counters,
  term: number,
  value: number,
  isUp: boolean,
): boolean {
  if (ids.data[term] === IDENTITY) return value !== (isUp ? upper : lower).data[source.data[term]];
  const own = functions.all[ids.data[term]];
  return own.at(value) !== (isUp ? own.most : own.least);
}
