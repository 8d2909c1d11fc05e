/** Disjoint sets (Galler and Fischer, 1964), each named by its least member. */
export class Classes {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, item) => item);
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) item = parent[item] = parent[parent[item]];
    return item;
  }

  join(items: readonly number[]): void {
    for (const item of items) {
      const [a, b] = [this.find(items[0]), this.find(item)];
      this.parent[Math.max(a, b)] = Math.min(a, b);
    }
  }

  areApart(items: readonly number[]): boolean {
    return new Set(items.map((item) => this.find(item))).size === items.length;
  }
}

/** Classes in which no two items have the same owner. */
export class Transversals extends Classes {
  private readonly owners = new Map<number, Set<number>>();

  constructor(private readonly ownerOf: Int32Array) {
    super(ownerOf.length);
  }

  ownersOf(root: number): Set<number> {
    return this.owners.get(root) ?? new Set([this.ownerOf[root]]);
  }

  /** Joins the classes of two items, unless they have an owner in common. */
  merge(first: number, second: number): void {
    const [a, b] = [this.find(first), this.find(second)];
    if (a === b) return;
    const [few, many] = [this.ownersOf(a), this.ownersOf(b)].sort((x, y) => x.size - y.size);
    for (const owner of few) if (many.has(owner)) return;
    for (const owner of few) many.add(owner);
    this.join([a, b]);
    this.owners.set(Math.min(a, b), many).delete(Math.max(a, b));
  }

  /** Joins as many of the items as it can to the class that has most of them, so that a stray one misleads no others. */
  gather(items: readonly number[]): void {
    const loose = items.filter((item) => !this.owners.has(this.find(item)));
    for (const item of loose) this.merge(loose[0], item);
    const root = this.commonest(items);
    for (const other of new Set(items.map((item) => this.find(item)))) this.merge(root, other);
  }

  /** The class that has most of the items. */
  commonest(items: readonly number[]): number {
    const votes = new Map<number, number>();
    for (const item of items) votes.set(this.find(item), (votes.get(this.find(item)) ?? 0) + 1);
    return [...votes].reduce((most, each) => (each[1] > most[1] ? each : most))[0];
  }
}
