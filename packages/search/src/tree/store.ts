import {
  type Domains,
  type DomainStore,
  type Filter as OwnFilter,
  Growable,
  type Meter,
  NO_NODE,
  type View,
} from '@oneway/core';

/** A node with a wider domain than this keeps only its bounds, and any holes that the problem lists. */
const WIDEST_WITH_HOLES = 20_000;
/** Beyond this, sums are not exact. A domain is never narrowed to lie out there. */
export const LARGEST = 1e15;

/** What a filter waits for. Each event includes those before it. */
export const FIXED = 0;
export const BOUNDS = 1;
export const VALUES = 2;
export type Event = typeof FIXED | typeof BOUNDS | typeof VALUES;

/** Removes values that cannot be part of a solution. It may do less, as long as it checks a full assignment. */
export interface Filter {
  readonly run: () => void;
  /** A slow filter waits until the quick ones are done. */
  readonly isSlow: boolean;
  isQueued: boolean;
}

/** A node's three cells: its least value, its greatest, and the number of holes between them. */
const CELLS = 3;

/**
 * Integer domains with holes, a trail, and a queue of filters. It is read and narrowed through views. A narrowing
 * that would empty a domain changes nothing, and sets `hasFailed`.
 */
export class Store implements DomainStore {
  hasFailed = false;
  /** Whether a failure may have been due to `LARGEST`, so that a search of everything proves nothing. */
  isCutOff = false;
  /** The nodes' cells, and then the counters of filters. */
  private cells: Float64Array;
  private cellCount: number;
  /** By node, once it has a hole: 1 for each value that is gone, counted from `origin`. */
  private readonly holes: (Uint8Array | undefined)[];
  private readonly origin: Float64Array;
  private readonly width: Float64Array;
  /** Pairs of a cell and its old value; or of `~node` and the position of a new hole. */
  private readonly trail = new Growable(Float64Array);
  private readonly watchers: (Filter[] | undefined)[];
  private readonly filters: Filter[] = [];
  private readonly queues: [quick: Filter[], slow: Filter[]] = [[], []];
  private readonly heads = [0, 0];
  /** A node that is always 0, for constants to be views of. */
  private readonly zero: number;

  constructor(
    private readonly domains: Domains,
    readonly meter: Meter,
  ) {
    const count = (this.zero = domains.lower.length) + 1;
    this.cells = new Float64Array((this.cellCount = CELLS * count));
    this.origin = Float64Array.from({ length: count }, (_, node) => domains.lower[node] ?? 0);
    this.width = this.origin.map((lower, node) => (domains.upper[node] ?? 0) - lower + 1);
    this.holes = Array.from(this.origin, () => undefined);
    this.watchers = Array.from(this.cells, () => undefined);
    for (let node = 0; node < this.zero; node++) {
      this.cells[CELLS * node] = domains.lower[node];
      this.cells[CELLS * node + 1] = domains.upper[node];
    }
    for (const [node, values] of domains.listed) {
      if (this.width[node] > WIDEST_WITH_HOLES) continue;
      const holes = (this.holes[node] = new Uint8Array(this.width[node]).fill(1));
      for (const value of values) holes[value - this.origin[node]] = 0;
      this.cells[CELLS * node + 2] = this.width[node] - domains.size(node);
    }
  }

  /** The same view in the one shape that all of this store's have. */
  view({ node, scale, offset }: View): View {
    return node === NO_NODE || scale === 0 ? { node: this.zero, scale: 1, offset } : { node, scale, offset };
  }

  addFilter(filter: OwnFilter): Filter;
  addFilter(views: readonly View[], event: Event, run: () => void, isSlow?: boolean): Filter;
  addFilter(views: OwnFilter | readonly View[], event: Event = FIXED, run = (): void => {}, isSlow = false): Filter {
    if ('watches' in views) {
      const added = this.addFilter(views.watches.fixed ?? [], FIXED, () => views.run(), views.isSlow);
      this.watch(added, views.watches.bounds ?? [], BOUNDS);
      this.watch(added, views.watches.values ?? [], VALUES);
      return added;
    }
    const filter = { run, isSlow, isQueued: false };
    this.filters.push(filter);
    this.watch(filter, views, event);
    return filter;
  }

  watch(filter: Filter, views: readonly View[], event: Event): void {
    for (const view of views) if (!this.isFixed(view)) (this.watchers[CELLS * view.node + event] ??= []).push(filter);
  }

  /** A number that `undo` restores. */
  addCounter(value: number): number {
    if (this.cellCount === this.cells.length) {
      const { cells } = this;
      (this.cells = new Float64Array(2 * this.cellCount)).set(cells);
    }
    this.cells[this.cellCount] = value;
    return this.cellCount++;
  }

  read(counter: number): number {
    return this.cells[counter] | 0;
  }

  write(cell: number, value: number): void {
    if (this.cells[cell] === value) return;
    this.trail.push(cell);
    this.trail.push(this.cells[cell]);
    this.cells[cell] = value;
  }

  min({ node, scale, offset }: View): number {
    return scale * this.cells[scale > 0 ? CELLS * node : CELLS * node + 1] + offset;
  }

  max({ node, scale, offset }: View): number {
    return scale * this.cells[scale > 0 ? CELLS * node + 1 : CELLS * node] + offset;
  }

  isFixed({ node }: View): boolean {
    return this.cells[CELLS * node] === this.cells[CELLS * node + 1];
  }

  size({ node }: View): number {
    const { cells } = this;
    return cells[CELLS * node + 1] - cells[CELLS * node] + 1 - cells[CELLS * node + 2];
  }

  has({ node, scale, offset }: View, value: number): boolean {
    const own = scale === 1 ? value - offset : (value - offset) / scale;
    if (own < this.cells[CELLS * node] || own > this.cells[CELLS * node + 1] || !Number.isInteger(own)) return false;
    const holes = this.holes[node];
    return holes === undefined || holes[own - this.origin[node]] === 0;
  }

  /** The least value above one that the view has or had. It is above `max` when there is none. */
  next(view: View, value: number): number {
    const step = Math.abs(view.scale);
    const most = this.max(view);
    let next = Math.max(value + step, this.min(view));
    while (next < most && !this.has(view, next)) next += step;
    return next;
  }

  /** Whether `remove` can take a value from between the bounds. */
  takesHoles({ node }: View): boolean {
    return this.width[node] <= WIDEST_WITH_HOLES;
  }

  atLeast({ node, scale, offset }: View, value: number): void {
    if (scale > 0) this.raise(node, Math.ceil((value - offset) / scale));
    else this.lower(node, Math.floor((value - offset) / scale));
  }

  atMost({ node, scale, offset }: View, value: number): void {
    if (scale > 0) this.lower(node, Math.floor((value - offset) / scale));
    else this.raise(node, Math.ceil((value - offset) / scale));
  }

  narrow(view: View, lower: number, upper: number): void {
    this.atLeast(view, lower);
    this.atMost(view, upper);
  }

  remove(view: View, value: number): void {
    if (!this.has(view, value)) return;
    const { node, scale, offset } = view;
    const own = (value - offset) / scale;
    if (own === this.cells[CELLS * node]) return this.raise(node, own + 1);
    if (own === this.cells[CELLS * node + 1]) return this.lower(node, own - 1);
    if (!this.takesHoles(view)) return;
    (this.holes[node] ??= new Uint8Array(this.width[node]))[own - this.origin[node]] = 1;
    this.trail.push(~node);
    this.trail.push(own - this.origin[node]);
    this.write(CELLS * node + 2, this.cells[CELLS * node + 2] + 1);
    this.wake(this.watchers[CELLS * node + VALUES]);
  }

  /** Removes each value that fails a test. */
  keep(view: View, passes: (value: number) => boolean): void {
    this.meter.work += 4 * this.size(view);
    for (let value = this.min(view); value <= this.max(view) && !this.hasFailed; value = this.next(view, value)) {
      if (!passes(value)) this.remove(view, value);
    }
  }

  /** A point to which `undo` can return. */
  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail, cells } = this;
    this.meter.work += trail.length - mark;
    for (let at = trail.length - 2; at >= mark; at -= 2) {
      const cell = trail.data[at] | 0;
      if (cell >= 0) cells[cell] = trail.data[at + 1];
      else (this.holes[~cell] as Uint8Array)[trail.data[at + 1] | 0] = 0;
    }
    trail.length = mark;
    this.hasFailed = false;
    this.queues.forEach((queue, kind) => {
      for (let at = this.heads[kind]; at < queue.length; at++) queue[at].isQueued = false;
      queue.length = this.heads[kind] = 0;
    });
  }

  /** Visits the node of each change since a mark. */
  forEachChange(mark: number, visit: (node: number) => void): void {
    for (let at = mark; at < this.trail.length; at += 2) {
      const node = Math.floor(this.trail.data[at] / CELLS);
      if (node >= 0 && node < this.zero) visit(node);
    }
  }

  wakeAll(): void {
    this.wake(this.filters);
  }

  wake(filters: readonly Filter[] | undefined): void {
    if (filters === undefined) return;
    for (let at = 0; at < filters.length; at++) {
      const filter = filters[at];
      if (filter.isQueued) continue;
      filter.isQueued = true;
      this.queues[filter.isSlow ? 1 : 0].push(filter);
    }
    this.meter.work += filters.length;
  }

  /** Runs the waiting filters for about this much work. True when none is left, or one has failed. */
  propagate(maxWork: number): boolean {
    const { meter, queues, heads } = this;
    for (const until = meter.work + maxWork; !this.hasFailed; meter.work += 12) {
      const kind = heads[0] < queues[0].length ? 0 : 1;
      const queue = queues[kind];
      if (heads[kind] === queue.length) return true;
      if (meter.work > until) return false;
      const filter = queue[heads[kind]++];
      if (heads[kind] > this.filters.length + 1024) [queues[kind], heads[kind]] = [queue.slice(heads[kind]), 0];
      filter.isQueued = false;
      filter.run();
    }
    return true;
  }

  private raise(node: number, to: number): void {
    const cell = CELLS * node;
    if (!(to > this.cells[cell]) || to < -LARGEST) return;
    if (to > this.cells[cell + 1] || to > LARGEST) return this.fail(to <= this.cells[cell + 1]);
    this.moveBound(node, cell, to, 1);
  }

  private lower(node: number, to: number): void {
    const cell = CELLS * node + 1;
    if (!(to < this.cells[cell]) || to > LARGEST) return;
    if (to < this.cells[cell - 1] || to < -LARGEST) return this.fail(to >= this.cells[cell - 1]);
    this.moveBound(node, cell, to, -1);
  }

  fail(isCutOff = false): void {
    this.hasFailed = true;
    this.isCutOff ||= isCutOff;
  }

  private moveBound(node: number, cell: number, to: number, step: number): void {
    const { cells, domains } = this;
    const holes = this.holes[node];
    let bound = to;
    if (holes && cells[CELLS * node + 2] > 0) {
      const origin = this.origin[node];
      let passed = 0;
      for (let at = cells[cell] - origin; at !== to - origin; at += step) passed += holes[at];
      for (; holes[bound - origin] === 1; bound += step) passed++;
      this.meter.work += Math.abs(bound - cells[cell]) >> 1;
      this.write(CELLS * node + 2, cells[CELLS * node + 2] - passed);
    } else if (this.width[node] > WIDEST_WITH_HOLES && domains.listed.has(node)) {
      bound = step > 0 ? domains.roundUp(node, to) : domains.roundDown(node, to);
    }
    this.write(cell, bound + 0);
    this.wake(this.watchers[CELLS * node + VALUES]);
    this.wake(this.watchers[CELLS * node + BOUNDS]);
    if (cells[CELLS * node] === cells[CELLS * node + 1]) this.wake(this.watchers[CELLS * node + FIXED]);
  }
}
