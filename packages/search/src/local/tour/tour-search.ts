import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { type Distance, NearestTable } from '../../neighborhoods/collections/nearest-table.js';
import { Candidates } from './candidates.js';
import { Cycle } from './cycle.js';
import { greedyTour } from './greedy-tour.js';
import { LinKernighan } from './lin-kernighan.js';
import { type TourProblem, tourProblemOf } from './tour-problem.js';

/** The candidates are chosen among this many neighbors. */
const NEIGHBORS = 20;
/** Up to this many stops, all pairs are tested for symmetry. Beyond, each stop is tested with a few others. */
const FULLY_TESTED = 1000;
const TESTED_OTHERS = 10;
/** Handing a tour to the search takes a pass over the model, so it waits for this much work per stop. */
const WORK_PER_REPORT = 2000;
/** After this many kicks per stop without a better tour, a few kicks to the best one are kept whatever they cost. */
const PATIENCE = 5;
const FORCED_KICKS = 5;
/** Lengths that differ by less than this share are taken to be equal. */
const NOISE = 1e-13;

/** Chained Lin-Kernighan (Applegate, Cook and Rohe, 2003): a kick, a descent, and back again if the tour has become longer. */
class ChainedSearch {
  private readonly cycle: Cycle;
  private readonly descent: LinKernighan;
  private readonly tolerance: number;
  /** The tour that was last handed to the search, and how much longer than it the cycle is as of its mark 0. */
  private readonly reported: Int32Array;
  private excess = 0;
  private reportAt = 0;
  private knownImprovements = -1;
  /** Whether the costs have turned out to depend on the direction after all. */
  private isMisled = false;
  /** Whether a tour has broken one of the model's other rules, to which this search is blind. */
  private hasBrokenRule = false;

  constructor(
    private readonly search: Search,
    private readonly tour: TourProblem,
    private readonly candidates: Candidates,
    start: Int32Array,
  ) {
    const { clock } = search;
    this.cycle = new Cycle(start, clock);
    this.reported = start.slice();
    this.tolerance = NOISE * this.lengthOf(start, Math.abs);
    this.descent = new LinKernighan(this.cycle, candidates, this.tolerance, clock);
  }

  /** Ends if there are too few stops for a kick, if a tour breaks a rule, or, with true, if the costs are not symmetric after all. */
  *run(): Run<boolean> {
    const { search, cycle, descent } = this;
    try {
      this.adopt(search.current);
      this.report();
      for (const stop of search.random.shuffle(cycle.order.slice())) descent.wake(stop);
      while (cycle.count > 2 && !descent.isSettled && !this.hasBrokenRule) {
        this.excess -= descent.improveNext();
        cycle.keep();
        search.pass();
        this.keepInTouch();
        if (search.shouldYield()) yield;
      }
      if (cycle.count > 3) yield* this.kickAndDescend();
    } finally {
      cycle.undoTo(0);
      if (this.excess < -this.tolerance) this.report();
    }
    return this.isMisled && !this.hasBrokenRule;
  }

  private *kickAndDescend(): Run {
    const { search, cycle, descent, tolerance } = this;
    for (let stalled = 0, forced = 0; !this.isMisled && !this.hasBrokenRule;) {
      let added = descent.kick(search.random);
      do {
        if (!descent.isSettled) added -= descent.improveNext();
        search.pass();
        if (search.shouldYield()) yield;
      } while (!descent.isSettled);
      if (added > tolerance && forced === 0) cycle.undoTo(0);
      else this.excess += added;
      cycle.keep();
      forced = Math.max(0, forced - 1);
      stalled = added < -tolerance ? 0 : stalled + 1;
      if (stalled > PATIENCE * cycle.count) {
        if (this.excess <= tolerance) this.report();
        cycle.load(this.reported);
        [this.excess, stalled, forced] = [0, 0, FORCED_KICKS];
      }
      this.keepInTouch();
    }
  }

  private keepInTouch(): void {
    const { clock, best } = this.search;
    if (clock.work < this.reportAt) return;
    if (best.improvements !== this.knownImprovements) this.adopt(best.values);
    if (this.excess < -this.tolerance) this.report();
  }

  /** Goes on from the tour of an assignment, if that is shorter. */
  private adopt(values: Float64Array): void {
    const order = this.tour.read(values);
    this.knownImprovements = this.search.best.improvements;
    if (!order || this.lengthOf(order) >= this.lengthOf(this.excess < 0 ? this.cycle.order : this.reported)) return;
    this.cycle.load(order);
    this.reported.set(order);
    this.excess = 0;
  }

  private report(): void {
    const { search, cycle, tour } = this;
    const values = search.current.slice();
    const isInTouch = this.knownImprovements === search.best.improvements;
    const isAllowed = tour.write(cycle.order, values);
    if (isAllowed) search.load(values);
    if (tour.hasOtherRules) this.hasBrokenRule ||= isAllowed && !search.state.feasible;
    if (isInTouch) this.knownImprovements = search.best.improvements;
    this.reported.set(cycle.order);
    this.excess = 0;
    this.reportAt = search.clock.work + WORK_PER_REPORT * cycle.count;
    const cost = tour.costs(true);
    this.isMisled ||=
      this.candidates.isSymmetric && cycle.order.some((stop) => !isAlike(cost, stop, cycle.beside(stop, 1)));
  }

  private lengthOf(order: Int32Array, measure = (cost: number): number => cost): number {
    return order.reduce((total, stop, at) => {
      const cost = this.candidates.cost(stop, order[(at + 1) % order.length]);
      return cost === -Infinity ? total : total + measure(cost);
    }, 0);
  }
}

const isAlike = (cost: Distance, a: number, b: number): boolean => cost(a, b) === cost(b, a);

function* seemsSymmetric({ random, clock }: Search, tour: TourProblem): Run<boolean> {
  const { count } = tour;
  const cost = tour.costs(true);
  for (let stop = 1; stop < count; stop++) {
    const tests = count <= FULLY_TESTED ? stop : TESTED_OTHERS;
    for (let test = 0; test < tests; test++)
      if (!isAlike(cost, stop, count <= FULLY_TESTED ? test : random.below(stop))) return false;
    clock.work += 8 * tests;
    if (clock.isDue()) yield;
  }
  return true;
}

/** Runs work that offers to pause more often than is needed. */
function* paced<Returned>(search: Search, work: Generator<void, Returned>): Run<Returned> {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
    if (search.shouldYield()) yield;
  }
}

function* searchTour(search: Search, tour: TourProblem, isSymmetric: boolean): Run {
  const { count } = tour;
  const cost = tour.costs(isSymmetric);
  const nearest = yield* paced(search, new NearestTable(count, NEIGHBORS, cost, isSymmetric, search.clock).fill());
  const start = yield* paced(search, greedyTour(count, cost, isSymmetric, nearest, search.clock));
  const candidates = new Candidates(cost, isSymmetric, nearest, start);
  if (yield* new ChainedSearch(search, tour, candidates, start).run()) yield* searchTour(search, tour, false);
}

/**
 * Searches for the shortest tour, by chains of 2-opt and Or-opt moves between random kicks. The model must be one list with a
 * required `partition` and a `pathCost` as its objective and no other constraint, or one `circuit` with a cost for each
 * successor. Beside a circuit it ignores other hard constraints, and ends when a tour breaks one. On any other model it ends at once.
 */
export function tourSearch(options?: PartOptions): Procedure {
  return procedure(
    'tourSearch',
    function* (search) {
      const tour = tourProblemOf(search);
      if (tour) yield* searchTour(search, tour, yield* seemsSymmetric(search, tour));
    },
    limitsOf('tourSearch', options, {}),
  );
}
