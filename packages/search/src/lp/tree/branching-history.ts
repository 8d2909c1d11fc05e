/** A running mean for each variable and direction, which is the mean over all of them until it has a sample. */
class Means {
  private readonly totals: Float64Array;
  private readonly counts: Float64Array;
  private total = 0;
  private count = 0;

  constructor(size: number) {
    [this.totals, this.counts] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  }

  get overall(): number {
    return this.total > 0 ? this.total / this.count : 1;
  }

  of(node: number, isUp: boolean): number {
    const at = 2 * node + +isUp;
    return this.counts[at] > 0 ? this.totals[at] / this.counts[at] : this.overall;
  }

  add(node: number, isUp: boolean, sample: number): void {
    this.totals[2 * node + +isUp] += sample;
    this.counts[2 * node + +isUp]++;
    this.total += sample;
    this.count++;
  }
}

/** What branching on each variable has done so far. The trees of all sub-problems of a problem share it. */
export class BranchingHistory {
  /** How much the objective rose per unit that the variable was moved (Bénichou and others, 1971). */
  readonly pseudoCosts: Means;
  /** How often the branch was a dead end, and how many bounds it narrowed (Achterberg and Berthold, 2009). */
  readonly deadEnds: Means;
  readonly inferences: Means;

  constructor(size: number) {
    [this.pseudoCosts, this.deadEnds, this.inferences] = [new Means(size), new Means(size), new Means(size)];
  }
}
