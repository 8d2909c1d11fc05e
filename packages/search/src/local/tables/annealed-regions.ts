import { IndexSet } from '@oneway/core';
import type { TableBlock } from '@oneway/invariants';
import { type Procedure, procedure } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { Excursion } from './excursion.js';
import { Hopper } from './hopper.js';

/** Regions have from this many variables up to this multiple of all, so that some take in the whole network. */
const SMALLEST_REGION = 10;
const LARGEST_SHARE = 1.5;
/** The table that a region starts from is the dearest of up to this many costly ones. */
const SEED_DRAWS = 40;
/** A cooling starts between these multiples of that table's cost, and falls by this factor. */
const HEAT = [0.5, 5] as const;
const COOLING = 15;
/** It has between these many hops per variable. Early rounds are short, and the last share of each is at no heat. */
const HOPS = [10, 300] as const;
const COLD_SHARE = 0.15;
/** How often a region starts from random values. Heat alone seldom leaves a deep basin. */
const P_SCRAMBLE = 0.6;

/** On a network of tables: picks a costly table, anneals a region around it, and keeps the changes that do no harm. */
export function annealedRegions(): Procedure {
  return procedure('annealedRegions', function* (search) {
    const { tables: block, state, random } = search;
    if (!block) return;
    const { network, position } = block;
    const between = (low: number, high: number): number => low * (high / low) ** random.float();
    const free = new IndexSet(state.values.length);
    const hopper = new Hopper(search, network, position);
    const excursion = new Excursion(search, block);
    const { costs } = hopper;
    const differing = (): Int32Array =>
      state.variables.filter((variable) => costs.position[variable] !== position[variable]);
    for (let round = 1; block.costly.size > 0; round++) {
      const seed = drawSeed(search, block);
      growRegion(search, block, seed, between(SMALLEST_REGION, LARGEST_SHARE * state.variables.length), free);
      const hops = free.size * between(HOPS[0], Math.min(HOPS[1], HOPS[0] * round));
      const warmHops = (1 - COLD_SHARE) * hops;
      const cooling = COOLING ** (-1 / warmHops);
      let heat = costs.weight[seed] * block.costOf(seed) * between(...HEAT);
      for (const variable of random.chance(P_SCRAMBLE) ? free.toArray() : [])
        costs.move(variable, random.below(network.sizeOf(variable)));
      for (let hop = 0; hop < hops; hop++) {
        hopper.hop(free.pick(random), hop < warmHops ? (heat *= cooling) : 0);
        search.pass();
        if (search.shouldYield()) yield;
      }
      for (const variable of differing()) excursion.moveTo(variable, costs.position[variable]);
      excursion.settle();
      for (const variable of differing()) costs.move(variable, position[variable]);
    }
  });
}

function drawSeed({ random }: Search, block: TableBlock): number {
  const { level } = block.network;
  let seed = block.costly.pick(random);
  for (let draws = random.below(SEED_DRAWS); draws > 0; draws--) {
    const table = block.costly.pick(random);
    if ((level[table] - level[seed] || block.costOf(table) - block.costOf(seed)) > 0) seed = table;
  }
  return seed;
}

/** Frees a table's variables and then their neighbors, with a leaning to those that a dear table links them with. */
function growRegion(
  { random, clock, state }: Search,
  { network }: TableBlock,
  seed: number,
  size: number,
  free: IndexSet,
): void {
  const { arcs, scopes, span } = network;
  const take = (table: number): void => {
    for (let entry = scopes.start[table]; entry < scopes.start[table + 1]; entry++) free.add(scopes.target[entry]);
  };
  const anyTable = (variable: number): number =>
    arcs.target[arcs.start[variable] + random.below(arcs.start[variable + 1] - arcs.start[variable])];
  free.clear();
  if (size >= state.variables.length) return state.variables.forEach((variable) => free.add(variable));
  take(seed);
  for (let draws = 20 * size; free.size < size && draws > 0; draws--, clock.work += 10) {
    const variable = free.pick(random);
    const [a, b] = [anyTable(variable), anyTable(variable)];
    take(span[a] >= span[b] ? a : b);
  }
}
