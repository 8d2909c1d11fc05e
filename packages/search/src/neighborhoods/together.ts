import { buildDigraph, type Move, type State, transpose } from '@oneway/core';
import type { Search } from '../framework/search.js';
import { Places } from './anchors.js';
import { arranged, type Lists, overLists } from './drawn.js';
import type { Neighborhood } from './neighborhood.js';
import type { ValueSets } from './value-sets.js';

/** Bundles with more combinations of values than this are not tracked. */
const MOST_COMBINATIONS = 2 ** 20;

/** The share of new values that are a relative's. That is how values come to be shared, which random ones seldom are. */
const COPY_SHARE = 0.5;
/** Of a variable's groups, the shorter of this many random ones is used, since close relatives say more. */
const GROUP_DRAWS = 2;

/** Draws a variable that shares a group with a given one; that one itself if it is in none. */
function relativesIn(groups: readonly Int32Array[], { state, random }: Search): (variable: number) => number {
  const members = buildDigraph(groups.length, (group, add) => groups[group].forEach((variable) => add(variable)));
  const { start, target } = transpose(members, state.values.length);
  return (variable) => {
    const count = start[variable + 1] - start[variable];
    if (count === 0) return variable;
    let group = groups[target[start[variable] + random.below(count)]];
    for (let draw = 1; draw < GROUP_DRAWS && count > 1; draw++) {
      const other = groups[target[start[variable] + random.below(count)]];
      if (other.length < group.length) group = other;
    }
    return group[random.below(group.length)];
  };
}

/** Exchanges the values of two variables of one group, which keeps the group's counts. */
export function swapInGroups(groups?: Lists): Neighborhood {
  return overLists('swapInGroups', 'groups', groups, (places, sets, _random, search) => {
    const relativeOf = relativesIn(places.lists, search);
    return (move) => {
      const variable = places.anchors.draw();
      sets.exchange(variable, relativeOf(variable), move);
    };
  });
}

/** Changes one variable of a bundle or all of them, such as a lecture's period, its room, or both. */
export function changeTogether(bundles?: Lists): Neighborhood {
  return overLists('changeTogether', 'bundles', bundles, (places, sets, _random, search) => {
    const redraw = redrawIn(places.lists, sets, search);
    return (move) => redraw(places.draw(), move);
  });
}

/** `changeTogether`, where a bundle that already has the new values takes the old ones: two lectures trade places. */
export function swapTogether(bundles?: Lists): Neighborhood {
  return overLists('swapTogether', 'bundles', bundles, (all, sets, _random, search) => {
    const { state } = search;
    const redraw = redrawIn(all.lists, sets, search);
    const alike = all.lists.filter(({ length }) => length === all.lists[0].length);
    const places = new Places(search, alike);
    const holders = new Holders(state, alike);
    if (!holders.fits) return undefined;
    return (move) => {
      redraw(places.draw(), move);
      const at = places.index;
      const holder = holders.after(at, move);
      for (let digit = 0; holder >= 0 && move.size > 0 && digit < alike[at].length; digit++) {
        const variable = alike[holder][digit];
        const value = state.values[alike[at][digit]];
        if (state.values[variable] === value) continue;
        if (sets.fits(variable, value)) move.add(variable, value);
        else move.clear();
      }
    };
  });
}

/** A new value is random, or that of a relative, such as the room of another lecture of the course. */
function redrawIn(
  bundles: readonly Int32Array[],
  sets: ValueSets,
  search: Search,
): (bundle: Int32Array, move: Move) => void {
  const { random } = search;
  const isBundle = new Set(bundles.map(String));
  const relativeOf = relativesIn(
    arranged(search).groups.filter((group) => group.length > 4 || !isBundle.has(`${group}`)),
    search,
  );
  return (bundle, move) => {
    const only = random.below(bundle.length + 1);
    for (let at = 0; at < bundle.length; at++) {
      const variable = bundle[at];
      if ((only !== at && only !== bundle.length) || !sets.isFree(variable)) continue;
      const copied = random.chance(COPY_SHARE) ? sets.values[relativeOf(variable)] : sets.values[variable];
      move.add(
        variable,
        copied !== sets.values[variable] && sets.fits(variable, copied) ? copied : sets.other(variable, random),
      );
    }
  };
}

/** Which bundle holds each combination of values. */
class Holders {
  readonly fits: boolean;
  /** By variable: its bundle, and what a unit of its value adds to the bundle's code. */
  private readonly bundleOf: Int32Array;
  private readonly stride: Int32Array;
  private readonly code: Int32Array;
  private readonly origin: number = 0;
  /** By code: how many bundles have it, and the XOR of their numbers, which names the holder if there is one. */
  private readonly count: Int32Array;
  private readonly xor: Int32Array;
  private change = -Infinity;

  constructor(
    private readonly state: State,
    private readonly bundles: readonly Int32Array[],
  ) {
    const { lower, upper, integer } = state.domains;
    this.bundleOf = new Int32Array(lower.length).fill(-1);
    this.stride = new Int32Array(lower.length);
    this.code = new Int32Array(bundles.length);
    let combinations = 1;
    for (let digit = 0; digit < bundles[0].length; digit++) {
      const variables = bundles.map((bundle) => bundle[digit]);
      const least = variables.reduce((own, variable) => Math.min(own, lower[variable]), Infinity);
      const most = variables.reduce(
        (own, variable) => Math.max(own, integer[variable] ? upper[variable] : Infinity),
        least,
      );
      variables.forEach(
        (variable, bundle) => ([this.bundleOf[variable], this.stride[variable]] = [bundle, combinations]),
      );
      this.origin -= combinations * least;
      combinations *= most - least + 1;
    }
    this.fits = combinations <= MOST_COMBINATIONS;
    [this.count, this.xor] = [0, 1].map(() => new Int32Array(this.fits ? combinations : 0));
  }

  /** The one bundle that has the values which a move gives to this one, or −1. */
  after(bundle: number, { size, variables, values }: Move): number {
    if (this.change !== this.state.changes.count) this.catchUp();
    let code = this.code[bundle];
    for (let i = 0; i < size; i++) code += this.stride[variables[i]] * (values[i] - this.state.values[variables[i]]);
    return this.count[code | 0] === 1 ? this.xor[code | 0] : -1;
  }

  private catchUp(): void {
    const { changes } = this.state;
    if (changes.reaches(this.change)) {
      for (; this.change < changes.count; this.change++) {
        const bundle = this.bundleOf[changes.variableAt(this.change)];
        if (bundle < 0) continue;
        this.enter(bundle, -1);
        this.place(bundle);
      }
      return;
    }
    this.count.fill(0);
    this.xor.fill(0);
    for (let bundle = 0; bundle < this.bundles.length; bundle++) this.place(bundle);
    this.change = changes.count;
  }

  private place(bundle: number): void {
    let code = this.origin;
    for (const variable of this.bundles[bundle]) code += this.stride[variable] * this.state.values[variable];
    this.code[bundle] = code;
    this.enter(bundle, 1);
  }

  private enter(bundle: number, sign: number): void {
    this.count[this.code[bundle]] += sign;
    this.xor[this.code[bundle]] ^= bundle;
  }
}
