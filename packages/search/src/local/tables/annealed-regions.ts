import type { IndexSet, Quality, Random } from '@oneway/core';
import type { TableBlock } from '@oneway/invariants';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { type Rebuilder, type Region, rounds } from '../../lns/relax-and-rebuild.js';
import { BasinHopping } from './basin-hopping.js';
import { levelWeightsOf } from './level-weights.js';
import { TentativeMoves } from './tentative-moves.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';

/** Regions have from this many variables up to this multiple of all, so that some take in the whole network. */
const SMALLEST_REGION = 10;
const LARGEST_SHARE = 1.5;
/** The table that a region starts from is the dearest of up to this many costly ones. */
const SEED_DRAWS = 40;
/** A cooling starts between these multiples of the dearest table at the region's first variable, and falls by this factor. */
const HEAT = [0.5, 5] as const;
const COOLING = 15;
/** It has between these many hops per variable. Early rounds are short, and the last share of each is at no heat. */
const HOPS = [10, 300] as const;
const COLD_SHARE = 0.15;
/** How often a region starts from random values. Heat alone seldom leaves a deep basin. */
const P_SCRAMBLE = 0.6;

const between = (random: Random, low: number, high: number): number => low * (high / low) ** random.float();

/**
 * On a model with cost tables, such as `tabulated` makes: picks a costly table, anneals a region around it, and keeps
 * the changes that do no harm. Each hop is a step. It ends when no table is above its least cost.
 */
export function annealedRegions(options?: PartOptions): Procedure {
  const name = 'annealedRegions';
  const [regions, rebuild] = [[aroundCostlyTable()], basinHopping()];
  const run = (search: Search): Run => {
    const size = (count: number): number => Math.max(1, between(search.random, SMALLEST_REGION, LARGEST_SHARE * count));
    return rounds(name, { regions, rebuild, size })(search);
  };
  return scalarProcedure(name, run, limitsOf(name, options, {}));
}

/** The variables of a costly table, and then their neighbors, with a leaning to those that a dear table links them with. */
export function aroundCostlyTable(): Region {
  return {
    name: 'aroundCostlyTable',
    choose(search, size, free): boolean {
      const { tables } = search;
      if (!tables || tables.costly.size === 0) return false;
      growRegion(search, tables, drawSeed(search, tables), size, free);
      return true;
    },
  };
}

/**
 * A rebuilder that anneals those variables of a region that cost tables read. A hop forces one to a random value, and lets
 * its neighbors respond, also beyond the region. Whatever else the model has judges each hop that the tables accept.
 */
export function basinHopping(): Rebuilder {
  const rebuilder: Rebuilder = {
    *rebuild(search, free): Run<boolean> {
      const { tables } = search;
      if (!tables) return false;
      const annealer = search.once(rebuilder, () => new RegionAnnealer(search, tables));
      yield* annealer.anneal(free.toArray().filter((variable) => tables.network.sizeOf(variable) > 1));
      return false;
    },
  };
  return rebuilder;
}

class RegionAnnealer {
  private readonly hopping: BasinHopping;
  private readonly moves: TentativeMoves;
  private readonly levelWeights: Float64Array;
  private rounds = 0;

  constructor(
    private readonly search: Search,
    private readonly block: TableBlock,
  ) {
    this.hopping = new BasinHopping(search, block.network, block.position);
    this.moves = new TentativeMoves(search, block);
    this.levelWeights = levelWeightsOf(search, block.network);
  }

  *anneal(region: ArrayLike<number> & Iterable<number>): Run {
    if (region.length === 0) return;
    const { search, hopping, moves } = this;
    const { random } = search;
    const { network } = this.block;
    const { costs } = hopping;
    const hops = region.length * between(random, HOPS[0], Math.min(HOPS[1], HOPS[0] * ++this.rounds));
    const warmHops = (1 - COLD_SHARE) * hops;
    const cooling = COOLING ** (-1 / warmHops);
    let heat = this.dearestAt(region[0]) * between(random, ...HEAT);
    this.followState();
    moves.forget();
    for (const variable of random.chance(P_SCRAMBLE) ? region : [])
      costs.move(variable, random.below(network.sizeOf(variable)));
    if (!network.isWhole && !moves.moveTo(region, costs.position)) this.followState();
    const confirms = network.isWhole ? undefined : this.confirms;
    for (let hop = 0; hop < hops; hop++) {
      hopping.hop(region[random.below(region.length)], hop < warmHops ? (heat *= cooling) : 0, confirms);
      search.pass();
      if (search.shouldYield()) yield;
    }
    moves.moveTo(network.variables, costs.position);
    moves.settle();
  }

  /** Makes a hop in the state too, unless the whole model loses more by it than is allowed. */
  private readonly confirms = (moved: Set<number>, allowed: number): boolean => {
    const lossOf = (delta: Quality): number =>
      delta.reduce((sum, own, level) => sum + this.levelWeights[level] * own, 0);
    return this.moves.moveTo(moved, this.hopping.costs.position, (delta) => lossOf(delta) <= allowed);
  };

  private followState(): void {
    const { costs } = this.hopping;
    const { network, position } = this.block;
    for (const variable of network.variables)
      if (costs.position[variable] !== position[variable]) costs.move(variable, position[variable]);
  }

  private dearestAt(variable: number): number {
    const { start, target } = this.block.network.arcs;
    return target
      .subarray(start[variable], start[variable + 1])
      .reduce((most, table) => Math.max(most, this.hopping.costs.weight[table] * this.block.costOf(table)), 0);
  }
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
  take(seed);
  if (size >= state.variables.length) return state.variables.forEach((variable) => free.add(variable));
  for (let draws = 20 * size; free.size < size && draws > 0; draws--, clock.work += 10) {
    const variable = free.pick(random);
    const [a, b] = [anyTable(variable), anyTable(variable)];
    take(span[a] >= span[b] ? a : b);
  }
}
