import type { Meter } from '@oneway/core';
import type { CounterNetwork } from '../counters/counter-network.js';
import type { Stretch } from './stretch.js';
import type { UnfoldedRow } from './unfolded-row.js';

const MOST_BITS = 30;
/** A counter that a stretch can give more values than this is left to the probe of the finished move. */
const MOST_TOTALS = 1024;
/** To mend a short rule, a stretch may add this much to the weighted violation of a sum. More makes more labels. */
const MENDING_VIOLATION = 3;
/** The share of Polyak's step that a multiplier takes. A long one overshoots, since the next stretch is another. */
const STEP_SHARE = 0.5;

/** One counter's part in a stretch. A *total* is what the stretch adds above the least that it can, in `unit`s. */
class Resource {
  unit = 0;
  /** The greatest total and the current one, both times `unit`; and the most that one cell adds. */
  span = 0;
  current = 0;
  stride = 0;
  /** The cells that can change it, with the amounts of their outcomes, and the least and the most of those. */
  readonly cells: { cell: number; amounts: readonly number[]; least: number; most: number }[] = [];
  /** By total, less what the multiplier has charged to the cells. */
  readonly costs: number[] = [];
  /** The totals that are allowed are within these, and one is the cheapest. */
  lowest = Infinity;
  highest = 0;
  cheapest = 0;
  /** Where its field is in a code, and what that holds at a total of 0. */
  shift = 0;
  mask = 0;
  bias = 0;

  constructor(readonly node: number) {}
}

/**
 * The sums along a row that a stretch can make a difference to, packed as the fields of one integer, a *code*. A field
 * overflows into a guard bit just when its total is too high, so one addition and one test serve for all of them.
 *
 * Each sum has a Lagrange multiplier, which moves cost from its total to the cells. That changes no path's cost, but a bound
 * that ignores the sums becomes far tighter.
 */
export class Resources {
  /** The code before the first cell, and the guard bits. */
  start = 0;
  guards = 0;
  /** By cell and outcome: what it adds to a code. */
  readonly increments: number[][] = [];
  /** By cell: the least that each field must hold after it, to get to its lowest total. */
  readonly needs: Int32Array;
  /** The least that the totals can cost. The current ones cost 0. */
  least = 0.5;
  /** The most weighted violation that one sum may have. It is 0 if the stretch breaks no rule now. */
  allowed = 0.5;
  private kept: Resource[] = [];
  private readonly multipliers: Float64Array;

  /** `price` is what a unit of weighted violation costs. */
  constructor(
    longest: number,
    private readonly network: CounterNetwork,
    private readonly price: number,
    private readonly meter: Meter,
  ) {
    for (let cell = 0; cell < longest; cell++) this.increments.push([]);
    this.needs = new Int32Array(longest);
    this.multipliers = new Float64Array(network.layout.counters.nodeCount);
  }

  /** No sum may come to be violated by more than all of them are now. False if they do not fit in a code. */
  load(row: UnfoldedRow, stretch: Stretch): boolean {
    const { network } = this;
    const found = this.gather(row, stretch);
    this.allowed = stretch.current === Infinity ? MENDING_VIOLATION : 0;
    for (const { node } of found) this.allowed += network.violationAt(node, network.valueAt(node));
    this.least = this.start = this.guards = 0;
    this.kept = [];
    let shift = 0;
    for (const resource of found) {
      if (!this.tabulate(resource)) continue;
      const bits = 32 - Math.clz32(Math.max(resource.highest, resource.stride / resource.unit));
      if (shift + bits >= MOST_BITS) return false;
      resource.shift = shift;
      resource.mask = (1 << bits) - 1;
      resource.bias = resource.mask - resource.highest;
      this.start |= resource.bias << shift;
      this.guards |= 1 << (shift + bits);
      this.least += resource.costs[resource.cheapest];
      this.pack(resource, stretch);
      this.kept.push(resource);
      shift += bits + 1;
    }
    return true;
  }

  /** What the totals cost at the end of the stretch. */
  costOf(code: number): number {
    let cost = 0;
    for (const { costs, shift, mask, bias } of this.kept) cost += costs[((code >> shift) & mask) - bias];
    return cost;
  }

  /** A subgradient step (Polyak, 1969), given the outcomes of the path that ignores the sums, and how far its bound fell short. */
  adapt(outcomes: Int32Array, gap: number): void {
    const excesses = this.kept.map(({ cells, unit, cheapest }) => {
      let total = 0;
      for (const { cell, amounts, least } of cells) total += amounts[outcomes[cell]] - least;
      return total / unit - cheapest;
    });
    const norm = excesses.reduce(
      (sum, excess, at) => sum + ((excess * this.kept[at].unit) / this.kept[at].stride) ** 2,
      0,
    );
    if (norm === 0) return;
    this.kept.forEach(({ node, unit, stride }, at) => {
      this.multipliers[node] += (STEP_SHARE * gap * excesses[at] * unit) / (norm * stride * stride);
    });
  }

  private gather(row: UnfoldedRow, { first, end, costs, outcome }: Stretch): Resource[] {
    const found: Resource[] = [];
    for (let cell = first; cell < end; cell++) {
      this.needs[cell] = 0;
      for (let at = 0; at < row.layers[cell].outcomes.length; at++) this.increments[cell][at] = 0;
      for (const { node, amounts } of row.effectsAt(cell).resources) {
        const now = amounts[outcome[cell]];
        let least = now;
        let most = now;
        let unit = 0;
        for (let at = 0; at < amounts.length; at++) {
          if (costs[cell][at] === Infinity || amounts[at] === now) continue;
          least = Math.min(least, amounts[at]);
          most = Math.max(most, amounts[at]);
          unit = commonDivisor(unit, Math.abs(amounts[at] - now));
        }
        this.meter.work += 6 + 2 * amounts.length;
        if (unit === 0) continue;
        const resource = found.find((own) => own.node === node) ?? found[found.push(new Resource(node)) - 1];
        resource.unit = commonDivisor(resource.unit, unit);
        resource.span += most - least;
        resource.current += now - least;
        resource.stride = Math.max(resource.stride, most - least);
        resource.cells.push({ cell, amounts, least, most });
      }
    }
    return found;
  }

  /** Fills in the costs and the limits. False if the resource is to be left out. */
  private tabulate(resource: Resource): boolean {
    const { network, price, allowed } = this;
    const { node, unit, span, current, costs } = resource;
    if (span / unit >= MOST_TOTALS) return false;
    const now = network.valueAt(node);
    const before = network.costAt(node, now, price);
    let matters = false;
    for (let total = 0; total <= span / unit; total++) {
      const change = total * unit - current;
      const isAllowed = network.violationAt(node, now + change) <= allowed;
      const cost = isAllowed ? network.costAt(node, now + change, price) - before : Infinity;
      matters ||= cost !== 0;
      costs.push(cost - this.multipliers[node] * change);
      if (costs[total] < costs[resource.cheapest]) resource.cheapest = total;
      if (isAllowed) [resource.lowest, resource.highest] = [Math.min(resource.lowest, total), total];
    }
    this.meter.work += 20 + 6 * costs.length;
    return matters;
  }

  private pack({ node, cells, unit, span, shift, bias, lowest }: Resource, { costs, outcome }: Stretch): void {
    let left = span;
    for (const { cell, amounts, least, most } of cells) {
      for (let at = 0; at < amounts.length; at++) {
        if (costs[cell][at] === Infinity) continue;
        this.increments[cell][at] += ((amounts[at] - least) / unit) << shift;
        costs[cell][at] += this.multipliers[node] * (amounts[at] - amounts[outcome[cell]]);
      }
      left -= most - least;
      this.needs[cell] |= (bias + Math.max(0, lowest - left / unit)) << shift;
    }
  }
}

function commonDivisor(a: number, b: number): number {
  return a === 0 || a === b ? b : commonDivisor(b % a, a);
}
