import {
  type Collection,
  compareQuality,
  compareValues,
  type Editable,
  InputError,
  type Items,
  Move,
  type Quality,
  type Random,
  remember,
  SOFT,
  type State,
} from '@oneway/core';
import { CounterNetwork, type LinearBlock, type TableBlock, tableNetworkOf } from '@oneway/invariants';
import {
  compile,
  completeValues,
  counterLayoutOf,
  type Compiled,
  type DefinitionMode,
  domainBound,
  ExpressionReader,
  type ModelStore,
  nonlinearInvariant,
  type Operand,
  objectiveOf,
  type Problem,
  qualityOf,
  Resolution,
  type Variable,
  verifyInvariants,
} from '@oneway/models';
import type { Clock } from './clock.js';
import { Incumbent } from './incumbent.js';
import type { HighsLink } from '../lp/highs/highs-host.js';
import type { Naming } from './naming.js';
import type { StrategyName } from './strategy-names.js';

/** Changing between the graph and the counter network takes a pass, so parts that alternate stay on the graph after this many. */
const MOST_RETURNS_TO_GRAPH = 3;

/** A message shows this many items of a list or set. */
const SHOWN_ITEMS = 30;

const listItems = (items: Items): string =>
  `[${items.slice(0, SHOWN_ITEMS).join(', ')}${items.length > SHOWN_ITEMS ? ', …' : ''}]`;

/** What all the searches of one solve share. */
export interface Session {
  readonly clock: Clock;
  readonly random: Random;
  readonly check: boolean;
  readonly lp: boolean;
  readonly definitions: DefinitionMode;
  /** Runs what a strategy's name stands for inside a composition. */
  readonly runNamed: (name: StrategyName, search: Search) => Generator<Promise<unknown> | void, void, void>;
  /** What the parts know of each problem, whichever search they run on. */
  readonly knowledge: WeakMap<Problem, Map<unknown, unknown>>;
  readonly highs: HighsLink;
}

/** What a procedure works on: the current assignment, the best one so far, and the means to move. */
export class Search {
  /** The best assignment so far. It is kept up by `commit` and `load`, so no procedure can lose it. */
  readonly best: Incumbent;
  /** The source of all randomness, so that a seed repeats a run. */
  readonly random: Random;

  /** @internal */
  readonly clock: Clock;
  /** @internal No feasible assignment has a lower objective. Infinity: there is none. */
  bound: number;
  /** @internal A feasible assignment with this objective ends the search. */
  target = -Infinity;
  /** @internal Whether a feasible assignment can be improved without end. */
  hasRay = false;
  /** @internal Whether `best` is proved to be the best, feasible or not. */
  exhausted = false;
  /** @internal */
  readonly resolution: Resolution;
  /** @internal The values that the user gave to start from, with NaN for the others. */
  hint: Float64Array | undefined = undefined;

  /** @internal Grows each time that a solution or bound arrives from another thread, or from another member of a portfolio. */
  arrivals = 0;

  /** @internal While set, a step after which feasibility is no longer this asks for a yield. */
  watchedFeasibility: boolean | undefined = undefined;

  /** @internal Per row: what a unit of its activity is worth in the objective, as a relaxation has it. */
  rowPrices: Float64Array | undefined = undefined;

  private compiled: Compiled | undefined = undefined;
  /** The current assignment, for as long as nothing has asked for `state`. */
  private start: Float64Array;
  private reader: ExpressionReader | undefined = undefined;
  private restored: { version: number; values: Float64Array } | undefined = undefined;
  /** By how much an objective must be below the best one to count for a proof. Half of it is never taken for noise. */
  private leastGain: number;
  /** Whether the best objective is a state's running total, with the rounding errors of that. */
  private isRunningTotal = false;
  private fusion: { network: CounterNetwork; complete(values: Float64Array): void } | undefined = undefined;
  private returnsToGraph = 0;
  private readonly kept = new Map<unknown, unknown>();

  /** @internal */
  constructor(
    /** @internal */
    readonly problem: Problem,
    /** @internal */
    readonly session: Session,
    /** @internal */
    readonly naming: Naming,
    start: Float64Array,
    /** The quality of `start`, if that is known and the values of its invariants are filled in. */
    startQuality?: Quality,
  ) {
    this.clock = session.clock;
    this.random = session.random;
    this.start = start.slice();
    const quality = startQuality?.slice() ?? qualityOf(problem, this.start);
    this.best = new Incumbent(this.start.slice(), quality);
    this.resolution = this.shared(Resolution, () => new Resolution(problem));
    this.leastGain = this.resolution.leastGain(quality[SOFT]);
    this.bound = this.shared(domainBound, () => domainBound(problem));
  }

  /** The current assignment, on which moves are probed. */
  get state(): State {
    return (this.compiled ?? this.compile()).state;
  }

  /** How many steps the whole solve has made. */
  get steps(): number {
    return this.clock.steps;
  }

  /** Makes a move, which counts as a step. False, and nothing changes, when an invariant or a reduction disallows it. */
  commit(move: Move): boolean {
    for (let i = 0; i < move.size; i++) if (!this.mayAssign(move.variables[i], move.values[i])) return false;
    if (!this.state.commit(move)) return false;
    if (this.session.check) verifyInvariants(this.problem, this.state.values, () => `after ${this.describe(move)}`);
    this.clock.steps++;
    this.noteState();
    return true;
  }

  /** `commit` for the move that assigns one variable. */
  commitOne(variable: number, value: number): boolean {
    if (this.session.check) return this.commit(new Move().set(variable, value));
    if (!this.mayAssign(variable, value) || !this.state.commitOne(variable, value)) return false;
    this.clock.steps++;
    this.noteState();
    return true;
  }

  /** Counts a step that makes no move, such as a rejected one, so that step limits see it. */
  pass(): void {
    this.clock.steps++;
  }

  /** Makes a whole assignment the current one, such as `best.values` or an earlier copy of `state.values`. */
  load(values: Float64Array): void {
    if (this.compiled) {
      this.compiled.state.reset(values);
      this.noteState();
    } else {
      this.offer((this.start = values.slice()));
    }
  }

  /** Whether a limit may have been reached. A fast loop can `yield` only then, instead of after every step. */
  shouldYield(): boolean {
    return this.clock.isDue();
  }

  /** The indexes of those of the given variables that a move may assign; of all that it may, when none are given. */
  movable(variables?: readonly Variable[]): Int32Array {
    if (!variables) return this.state.variables.slice();
    const nodes = new Set(variables.map((variable) => this.nodeOf(variable)));
    return Int32Array.from(nodes).filter((node) => node >= 0 && this.state.isMovable(node));
  }

  /** The current value of a variable or any expression, also of one that a reduction has removed. */
  read(expression: Operand): number {
    this.reader ??= new ExpressionReader(
      this.store,
      (node, isDefined) => this.valueOf(node, isDefined),
      (node, isOrdered) =>
        this.state.collections?.at(node)?.toArray() ?? this.naming.itemsOf(this.state.values.slice(), node, isOrdered),
    );
    return this.reader.read(expression);
  }

  /** What a list or set variable holds now. The object stays current, and moves take it in the place of the variable. */
  collection(variable: Editable): Collection {
    const collection = this.state.collections?.at(variable?.index);
    if (collection) return collection;
    throw new InputError(
      'the strategy names a list or set that the model does not have, or that is fixed where the strategy runs',
    );
  }

  /** @internal A variable's node, or −1 when a reduction has removed it. */
  nodeOf(variable: Variable): number {
    return this.naming.nodeOf(this.store.nodeOf(variable, 'the strategy'));
  }

  /** @internal Resumes a run of a procedure on this search, whose moves then read from it. */
  resume<Yielded>(run: Iterator<Yielded, void>): IteratorResult<Yielded, void> {
    const outer = Move.reader;
    Move.reader = this;
    try {
      return run.next();
    } finally {
      Move.reader = outer;
    }
  }

  /** What `create` returned the first time that this search saw `key`. A procedure keeps its memory between runs so. */
  once<Kept>(key: unknown, create: () => Kept): Kept {
    return remember(this.kept, key, create) as Kept;
  }

  /** @internal `once`, for all the searches on this problem together. */
  shared<Kept>(key: unknown, create: () => Kept): Kept {
    const known = this.session.knowledge.get(this.problem) ?? new Map<unknown, unknown>();
    this.session.knowledge.set(this.problem, known);
    return remember(known, key, create) as Kept;
  }

  /**
   * @internal Lets the state probe on a counter network, until a part asks for the graph again. A linear problem and a network
   * of tables have blocks of their own, and stay on those unless the part needs the counters.
   */
  *fuse(isNeeded = false): Generator<void, void> {
    const { problem, session, clock } = this;
    if (problem.collections) return;
    if (session.check || this.returnsToGraph > MOST_RETURNS_TO_GRAPH) return;
    if (!isNeeded && (!nonlinearInvariant(problem) || tableNetworkOf(problem)?.isWhole)) return;
    if (!this.fusion) {
      const layout = yield* counterLayoutOf(problem);
      const complete = (values: Float64Array): void => completeValues(problem, layout, values);
      const networkOf = (state: State): CounterNetwork =>
        (this.fusion ??= { network: new CounterNetwork(layout, state, clock, problem.lease), complete }).network;
      yield;
      networkOf((this.compiled ?? this.compile(networkOf)).state);
      yield;
    }
    this.state.use(this.fusion?.network);
  }

  /** @internal The compiled graph, with everything in it current. */
  onGraph(): Compiled {
    const compiled = this.compiled ?? this.compile();
    if (!compiled.state.network) return compiled;
    this.returnsToGraph++;
    compiled.state.use(undefined);
    // A wrong expansion may have hidden that this assignment is the best.
    this.noteState();
    return compiled;
  }

  /** @internal */
  get block(): LinearBlock {
    return this.onGraph().block;
  }

  /** @internal The block for the sake of its structure, which leaves its activities out of date under a counter network. */
  get idleBlock(): LinearBlock {
    return (this.compiled ?? this.compile()).block;
  }

  /** @internal The fused cost tables, if the problem has any. */
  get tables(): TableBlock | undefined {
    return this.onGraph().tables;
  }

  /** @internal */
  get isCompiled(): boolean {
    return this.compiled !== undefined;
  }

  /** @internal The current values, without compiling a state for them. */
  get current(): Float64Array {
    return this.compiled?.state.values ?? this.start;
  }

  /** @internal Whether the bound proves the best assignment optimal. */
  get isOptimal(): boolean {
    return this.best.feasible && (this.exhausted || this.bound > this.cutoff);
  }

  /** @internal An objective must be at most this to improve on the best assignment by more than noise. */
  get cutoff(): number {
    return this.best.feasible ? this.best.quality[SOFT] - this.leastGain : Infinity;
  }

  /** @internal Whether there is no reason to go on. */
  get isFinished(): boolean {
    if (this.exhausted) return true;
    if (!this.best.feasible) return false;
    return this.hasRay || this.isOptimal || compareValues(this.best.quality[SOFT], this.target, this.leastGain) <= 0;
  }

  /** @internal Records a proof that no feasible assignment has an objective below `bound`. */
  prove(bound: number): void {
    if (bound > this.bound) this.bound = bound;
    this.recountBest();
    if (this.isFinished) this.clock.alarmAt(0);
  }

  /** @internal Records a proof that no feasible assignment with an objective up to `cutoff` has one below `bound`. */
  proveBeyond(cutoff: number, bound: number): void {
    this.prove(Math.min(bound, cutoff + Number.EPSILON * Math.abs(cutoff) + Number.MIN_VALUE));
  }

  /** @internal Records a proof that no assignment beats the best. */
  markExhausted(): void {
    this.exhausted = true;
    this.clock.alarmAt(0);
  }

  /** @internal Keeps an assignment if it is the best so far, and leaves the current one alone. Fills in its invariants. */
  offer(values: Float64Array): boolean {
    const quality = qualityOf(this.problem, values);
    this.clock.work += this.problem.rows.target.length + values.length;
    if (!this.isImprovedBy(quality)) return false;
    this.best.take(values, quality);
    this.noteImprovement();
    return true;
  }

  private get store(): ModelStore {
    if (this.naming.store) return this.naming.store;
    throw new InputError('a strategy from a module can name variables only if the model is a module too');
  }

  /** The value of a node of the model; NaN for an invariant that this search does not keep current. */
  private valueOf(original: number, isDefined: boolean): number {
    const { values, graph, version } = this.state;
    const node = this.naming.nodeOf(original);
    if (isDefined && node >= 0 && this.state.network) return this.state.network.valueOf(node);
    if (isDefined) return node >= 0 && graph.rankOf[node] >= 0 ? values[node] : NaN;
    if (node >= 0) return values[node];
    if (this.restored?.version !== version) this.restored = { version, values: this.naming.restore(values.slice()) };
    return this.restored.values[original] ?? NaN;
  }

  /** @internal Whether a quality that was worked out from scratch beats the best. */
  isImprovedBy(quality: Quality): boolean {
    this.recountBest();
    return compareQuality(quality, this.best.quality, this.leastGain / 2) < 0;
  }

  private recountBest(): void {
    if (!this.isRunningTotal) return;
    this.isRunningTotal = false;
    this.best.quality[SOFT] = objectiveOf(this.problem, this.best.values);
    this.leastGain = this.resolution.leastGain(this.best.quality[SOFT]);
  }

  private compile(networkOf?: (state: State) => CounterNetwork): Compiled {
    return (this.compiled = compile(this.problem, { meter: this.clock, start: this.start, networkOf }));
  }

  private noteState(): void {
    const { state } = this;
    if (this.watchedFeasibility === !state.feasible) this.clock.alarmAt(0);
    if (compareQuality(state.quality, this.best.quality, this.leastGain / 2) >= 0) return;
    this.isRunningTotal = true;
    this.best.takeState(state, state.network && this.fusion?.complete);
    this.noteImprovement();
  }

  private noteImprovement(): void {
    this.best.improvements++;
    this.best.foundAt = this.clock.steps;
    this.leastGain = this.resolution.leastGain(this.best.quality[SOFT]);
    if (this.isOptimal) this.recountBest();
    if (this.isFinished) this.clock.alarmAt(0);
  }

  /** False for a value of the model's that a reduction has ruled out. Any other stray value is the move's fault. */
  private mayAssign(variable: number, value: number): boolean {
    if (this.problem.domains.has(variable, value) || this.state.graph.rankOf[variable] >= 0) return true;
    if (this.naming.store?.domains.has(variable, value)) return false;
    throw new InputError(
      `a move gives "${this.naming.nameOf(variable)}" the value ${value}, which is not in its domain`,
    );
  }

  private describe({ variables, values, size, edits, editCount }: Move): string {
    const changes = Array.from({ length: size }, (_, i) => `${this.naming.nameOf(variables[i])} = ${values[i]}`);
    for (const { collection } of edits.slice(0, editCount))
      changes.push(`${this.naming.nameOf(collection.index)} = ${listItems(collection.toArray())}`);
    return `the move ${changes.join(', ')}`;
  }
}
