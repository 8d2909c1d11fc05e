import { IndexSet, SOFT } from '@oneway/core';
import { type CounterLayout, IDENTITY, type Penalty } from '@oneway/invariants';
import { counterLayoutOf } from '@oneway/models';
import { finished } from '../framework/heavy.js';
import { DrawnMoves } from './drawn.js';
import type { Moves, Neighborhood } from './neighborhood.js';
import { ValueSets } from './value-sets.js';

/** A longer chain is most of two values' holders, and swapping all of those changes little. */
const LONGEST_CHAIN = 16;

/** 1 for each counter of variables that is there to keep their values apart: a difference that must not be 0, or a count of at most one. */
function clashesOf({ counters, penalties, level, stage }: CounterLayout): Uint8Array {
  const { start, function: ids, scale, constant, functions } = counters;
  const isClash = (penalty: Penalty): boolean => {
    const { node } = penalty;
    const [first, end] = [start.data[node], start.data[node + 1]];
    const holds = (value: number): boolean => counters.amountAt(penalty, value + constant.data[node]) === 0;
    const terms = ids.data.subarray(first, end);
    if (terms.every((id) => id === IDENTITY))
      return (
        end - first === 2 && scale.data[first] * scale.data[first + 1] === -1 && !holds(0) && holds(1) && holds(-1)
      );
    return (
      terms.every((id) => id === terms[0]) && functions.all[terms[0]].exceptions.length === 1 && holds(1) && !holds(2)
    );
  };
  const clashes = new Uint8Array(stage.length);
  penalties.forEach(
    (penalty, at) => level[at] !== SOFT && stage[penalty.node] === 1 && isClash(penalty) && (clashes[penalty.node] = 1),
  );
  return clashes;
}

/**
 * Gives a variable another value. Those that it would then clash with, under `ne` or `allDifferent`, take its old value, and so
 * on back and forth (Kempe, 1879). That breaks none of those constraints.
 */
export function kempeChains(): Neighborhood {
  return {
    prepare: ({ problem }) => (problem.collections ? [] : counterLayoutOf(problem)),
    open(search): Moves {
      if (search.problem.collections) return new DrawnMoves(search, undefined);
      const { state, random, clock } = search;
      const layout = finished(counterLayoutOf(search.problem));
      const { start, source } = layout.counters;
      const [clashes, sets, chain] = [clashesOf(layout), ValueSets.of(search), new IndexSet(state.values.length)];
      const variables = state.variables.filter((variable) => sets.isFree(variable));
      if (!clashes.includes(1) || variables.length === 0) return new DrawnMoves(search, undefined);
      const addHolders = (counter: number, value: number): void => {
        if (clashes[counter] === 0) return;
        clock.work += start.data[counter + 1] - start.data[counter];
        for (let term = start.data[counter]; term < start.data[counter + 1]; term++)
          if (state.values[source.data[term]] === value) chain.add(source.data[term]);
      };
      return new DrawnMoves(search, (move) => {
        const first = variables[random.below(variables.length)];
        const both = state.values[first] + sets.other(first, random);
        chain.clear();
        chain.add(first);
        for (let at = 0; at < chain.size; at++) {
          const variable = chain.items[at];
          const value = both - state.values[variable];
          if (chain.size > LONGEST_CHAIN || !sets.fits(variable, value)) return void move.clear();
          move.add(variable, value);
          layout.forEachReader(variable, value, addHolders);
        }
      });
    },
  };
}
