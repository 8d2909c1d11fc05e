import { sizeOf } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { growingCoolings } from '../../local/annealing/coolings.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { taskNetworkOf } from '../network/find-network.js';
import { writeSchedule } from '../network/task-network.js';
import type { Candidate } from './candidate.js';
import { candidateAt, firstCandidates } from './first-orders.js';
import { OrderMoves } from './order-moves.js';
import { Pricer } from './pricer.js';

/** The shares of the moves for the worse that are accepted as a cooling begins and ends. */
const HOT = 0.2;
const COLD = 0.004;
/** A cooling with fewer moves per task than this has no time to recover from the full heat, and starts cooler. */
const AMPLE_MOVES = 3000;
/** Among few tasks, this many moves for each pair of them are ample. */
const AMPLE_PER_PAIR = 10;
/** The first cooling has this many moves per task. They grow until one would take this share of the time left. */
const FIRST_MOVES = 10;
const SHORT_COOLING = 0.1;
/** The last cooling ends with this share of its time to spare. */
const TIME_TO_SPARE = 0.02;
/** The acceptance and the price of a violation are set once for this many moves. */
const STAGE = 64;
/** The factor by which that price changes in a stage, and how far it may get from the temperature. */
const PENALTY_STEP = 1.05;
const PENALTY_RANGE = 1e4;
/** A new best is handed to the search at most once per this many passes' worth of work, since that costs several. */
const PASSES_PER_REPORT = 200;

class Annealer {
  private current: Candidate;
  private next: Candidate;
  private readonly best: Candidate;
  private isReported = true;
  private reportAt = 0;
  /** How many improvements of the search's best assignment it knows of. */
  private known = -1;
  /** 0 until a move for the worse has shown the scale of the costs. */
  private temperature = 0;
  private penalty = 1;

  constructor(
    private readonly search: Search,
    private readonly pricer: Pricer,
    private readonly moves: OrderMoves,
  ) {
    [this.current, this.next, this.best] = [0, 1, 2].map(() => pricer.newCandidate());
  }

  *run(limits: PartOptions): Run {
    const { search, pricer } = this;
    const coolings = growingCoolings(search, limits, {
      firstLength: FIRST_MOVES * this.best.order.length,
      shortShare: SHORT_COOLING,
      timeToSpare: TIME_TO_SPARE,
      cool: (length, end) => this.cool(length, end),
    });
    this.note(candidateAt(pricer, search.current));
    for (const candidate of firstCandidates(pricer, search.current)) {
      this.note(candidate);
      yield;
    }
    this.report();
    yield;
    if (this.moves.hasAny) yield* coolings;
  }

  report(): void {
    const { search, pricer, best } = this;
    if (this.isReported) return;
    this.isReported = true;
    const values = search.current.slice();
    writeSchedule(pricer.network, best, (node, value) => (values[node] = value));
    pricer.joint.variables.forEach((node, at) => (values[node] = best.others[at]));
    search.load(values);
    this.reportAt = search.clock.work + PASSES_PER_REPORT * sizeOf(search.problem);
  }

  /** One cooling from the best schedule, until a time if there is one, and else over so many moves. */
  private *cool(length: number, end: number): Run {
    const { search, pricer } = this;
    if (search.best.improvements > this.known) this.note(candidateAt(pricer, search.best.values));
    this.known = search.best.improvements;
    this.current.copy(this.best);
    const taskCount = this.best.order.length;
    const ample = taskCount * Math.min(AMPLE_MOVES, AMPLE_PER_PAIR * taskCount);
    const hot = Math.max(COLD, HOT * Math.min(1, length / ample) ** 0.4);
    const agility = Math.max(0.01, Math.min(0.3, 100 / (hot * length)));
    const began = performance.now();
    for (let made = 0, done = 0; done < 1; made += STAGE) {
      const acceptance = hot * (COLD / hot) ** done;
      for (let count = 0; count < STAGE; count++) {
        this.step(acceptance, agility);
        search.pass();
        if (search.clock.work >= this.reportAt) this.report();
        if (search.shouldYield()) yield;
      }
      this.endStage();
      done = end < Infinity ? (performance.now() - began) / (end - began) : (made + STAGE) / length;
    }
    this.report();
  }

  /** The temperature follows the wanted acceptance: each move for the worse raises it a little, and one that is accepted lowers it. */
  private step(acceptance: number, agility: number): void {
    const { current, next } = this;
    next.copy(current);
    this.moves.change(next);
    this.pricer.price(next);
    this.note(next);
    const rise = next.cost - current.cost + this.penalty * (next.violation - current.violation);
    if (rise > 1e-9) {
      this.temperature ||= rise / -Math.log(acceptance);
      const isAccepted = this.search.random.float() < Math.exp(-rise / this.temperature);
      this.temperature *= 1 + agility * (acceptance - +isAccepted);
      if (!isAccepted) return;
    }
    this.current = next;
    this.next = current;
  }

  private endStage(): void {
    const { current, pricer, temperature } = this;
    const penalty = current.violation > 0 ? this.penalty * PENALTY_STEP : this.penalty / PENALTY_STEP ** 0.25;
    const scale = Math.min(temperature || 1, 1 + Math.abs(current.cost));
    this.penalty = Math.max(scale / PENALTY_RANGE, Math.min(scale * PENALTY_RANGE, penalty));
    if (pricer.links.canPushBack) return;
    // In the order of their starts, a task that changes its machine lands among those of its time.
    const { next } = this;
    next.copy(current);
    pricer.sort(next, (task) => current.starts[task]);
    pricer.price(next);
    this.note(next);
    if (!current.beats(next)) current.copy(next);
  }

  private note(candidate: Candidate): void {
    if (!candidate.beats(this.best)) return;
    if (candidate.violation === 0 && this.best.violation > 0) this.reportAt = 0;
    this.best.copy(candidate);
    this.isReported = false;
  }
}

/**
 * Anneals the order and the modes of a model's tasks, for any objective and side constraints. The starts follow from the order,
 * and are then delayed where that pays. It fits its last cooling to the time limit, or to `maxSteps` if that is given. Each
 * move is a step. It ends at once on a model without resources.
 */
export function scheduleAnnealing(options: PartOptions = {}): Procedure {
  const limits = limitsOf('scheduleAnnealing', options, {});
  function* run(search: Search): Run {
    const network = taskNetworkOf(search);
    if (!network || network.tasks.length === 0) return;
    yield;
    const pricer = new Pricer(search.problem, network, search.clock);
    const annealer = new Annealer(search, pricer, new OrderMoves(pricer, search.random));
    yield;
    try {
      yield* annealer.run(limits);
    } finally {
      annealer.report();
    }
  }
  return scalarProcedure('scheduleAnnealing', run, limits);
}
