import {
  type Definition,
  Domains,
  Growable,
  type Input,
  InputError,
  type InputKind,
  type Interval,
  type Invariant,
  isAdded,
  type Items,
  type Lease,
  ListMap,
  NO_NODE,
  PlainViews,
  rangeOfView,
  remember,
  SOFT,
  type View,
  WIDEST_HORIZON,
} from '@oneway/core';
import { ArrayPool, NEViolation, Product, RowsBuilder, Sum, toleranceOf } from '@oneway/invariants';
import { show } from './checks.js';
import { CollectionVariable } from './collection-variable.js';
import { withCollections } from '../problem/pools.js';
import {
  checkOperand,
  type Constraint,
  type Expr,
  flatten,
  NodeExpr,
  type NodeStore,
  type Operand,
  Variable,
} from './expression.js';
import type { IntervalVariable } from './interval-variable.js';
import { FormBuilder, type LinearForm } from './linear-form.js';
import { mayMeanNoBound } from './no-bound.js';
import { Objectives } from './objectives.js';
import type { Problem, SearchPhase } from '../problem/problem.js';
import { limitsOf, type Relation } from './relation.js';

const UNBOUNDED: Interval = { lower: -Infinity, upper: Infinity };
/** A bound that stands for "no bound" goes before it leaves the unbounded variables of its sum less room than this. */
const NARROW_HORIZON = 2 ** 20;
const [WHOLE, FRACTIONAL]: readonly Input[] = [{ integer: true }, { integer: false }];

/** A model as it stood at one moment. */
export interface Snapshot {
  readonly problem: Problem;
  /** The priority that each level of the quality vector stands for. */
  readonly priorities: readonly number[];
  /** What the problem's objective is multiplied by to give the model's. */
  readonly sign: number;
  /** How many of the problem's nodes are the model's own. */
  readonly nodeCount: number;
  rowName(row: number): string;
}

/** The variables of a model's file that the model itself does without. A solution file may still name them. */
export interface FormerVariables {
  has(name: string): boolean;
  /** What values by name, of those and of the model's own variables, mean for the model. */
  translate(values: ReadonlyMap<string, number>): ReadonlyMap<Variable | CollectionVariable, number | Items>;
}

/** The data behind a `Model`. Nodes and rows are only ever appended, so a snapshot needs no copy. */
export class ModelStore implements NodeStore {
  readonly nodes: NodeExpr[] = [];
  readonly variables: Variable[] = [];
  readonly collections: CollectionVariable[] = [];
  readonly intervals: IntervalVariable[] = [];
  readonly lower = new Growable(Float64Array);
  readonly upper = new Growable(Float64Array);
  readonly integer = new Growable(Uint8Array);
  readonly definitions: Definition[] = [];
  /** A row's level holds its priority here; `snapshot` numbers the priorities in use. */
  readonly rows = new RowsBuilder();
  readonly rowNames: (string | undefined)[] = [];
  readonly forms = new FormBuilder();
  /** The cells of the cost tables. */
  readonly grids = new ArrayPool();
  /** The sorted values of each list that has been given as a domain. Variables share them. */
  readonly domainLists = new ListMap<Float64Array>();
  /** By node: the strings that its values stand for. */
  readonly labels = new Map<number, readonly string[]>();
  readonly phases: SearchPhase[] = [];
  /** The values that the model's file suggests. They serve a solve that has no option `start`. */
  readonly start = new Map<Variable, number>();
  former: FormerVariables | undefined = undefined;
  readonly objectives = new Objectives();

  private readonly listed = new Map<number, Float64Array>();
  private readonly views = new PlainViews();
  /** By length: what stands for the inputs of a hidden invariant if all are integers. */
  private readonly wholeInputs = new Map<number, readonly Input[]>();
  private readonly lease: Lease = { holder: undefined };
  private readonly priorities = new Set([SOFT]);
  private horizon = WIDEST_HORIZON;

  /** −1 when the first objective is maximised. */
  get sign(): number {
    return this.objectives.first.sign;
  }

  get domains(): Domains {
    return new Domains(this.lower.view(), this.upper.view(), this.integer.view(), this.listed, this.horizon);
  }

  addVariable(name: string, bounds: Interval, integer: boolean, values?: Float64Array): Variable {
    const variable = this.addNode(new Variable(this, this.nodes.length, name), bounds, integer);
    if (values) this.listed.set(variable.index, values);
    this.variables.push(variable);
    return variable;
  }

  /** `create` gets the node. What it holds there is the first of its cells. */
  addCollection<Own extends CollectionVariable>(create: (node: number) => Own): Own {
    const collection = create(this.nodes.length);
    this.addNode(new NodeExpr(this, collection.index, collection.name), { lower: 0, upper: Infinity }, true);
    this.collections.push(collection);
    return collection;
  }

  addInvariant(
    invariant: Invariant<unknown>,
    name = `${invariant.constructor.name}#${this.definitions.length}`,
  ): NodeExpr {
    if (invariant[isAdded]) {
      throw new InputError(`add: "${name}" has been added already; reuse the expression that the first call returned`);
    }
    const call = `add "${name}"`;
    invariant.inputs.forEach((input, position) => {
      if (!(input instanceof CollectionVariable)) checkOperand(input, this, call, position);
      else if (input.store !== this) throw new InputError(`${call}: "${input.name}" belongs to another model`);
    });
    const inputs = invariant.inputs.map((input) =>
      (input instanceof NodeExpr && this.isSmall(input.index)) || input instanceof CollectionVariable
        ? this.views.of(input.index, 1, 0)
        : this.viewOf(flatten(input as Operand), name),
    );
    invariant[isAdded] = true;
    // Counts of one list, value by value, are most of a roster's inputs. They share it, and who reads them can tell.
    const last = this.definitions.at(-1)?.inputs;
    const isRepeat = last?.length === inputs.length && inputs.every((view, at) => view === last[at]);
    const hasCollections =
      this.collections.length > 0 && invariant.inputs.some((input) => input instanceof CollectionVariable);
    const known = isRepeat ? this.definitions.at(-1)?.kinds : undefined;
    const kinds = hasCollections ? (known ?? invariant.inputs.map(kindOfInput)) : undefined;
    return this.define(invariant as Invariant, isRepeat ? last : inputs, name, kinds);
  }

  /** Adds an invariant that the user never sees. It lets go of its input expressions, which would double the memory. */
  addHidden(invariant: Invariant<unknown>, name?: string): Expr {
    const node = this.addInvariant(invariant, name);
    const { inputs } = this.definitions[this.definitions.length - 1];
    const kindOf = (view: View): Input => (this.isIntegerView(view) ? WHOLE : FRACTIONAL);
    const kinds = inputs.every((view) => this.isIntegerView(view))
      ? remember(this.wholeInputs, inputs.length, () => inputs.map(kindOf))
      : inputs.map(kindOf);
    (invariant as { inputs: Invariant['inputs'] }).inputs = kinds;
    return node;
  }

  product(left: Expr, right: Expr): Expr {
    return this.addHidden(new Product([left, right]), `product#${this.definitions.length}`);
  }

  addRow(constraint: Constraint, name: string | undefined, priority: number, price: number, rank = 0): void {
    const { expression, relation } = constraint.equatesLabels ? constraint.toExpr().ge(1) : constraint;
    const label = name ?? this.rowName(this.rows.count);
    let form = flatten(expression);
    if (relation === '!=')
      form = flatten(this.define(new NEViolation(expression, 0), [this.viewOf(form, label)], label));
    this.addForm(form, relation === '!=' ? '<=' : relation, name, priority, price, rank);
  }

  /** `addRow` for terms that are flat already, as a file's are. */
  addForm(
    form: LinearForm,
    relation: Exclude<Relation, '!='>,
    name: string | undefined,
    priority: number,
    price: number,
    rank = 0,
  ): void {
    const integer = this.hasIntegerTerms(form);
    const { lower, upper } = limitsOf(relation, 0 - form.constant, integer);
    this.checkExact(form, `constraint "${name ?? this.rowName(this.rows.count)}"`, integer);
    let largest = 0;
    form.nodes.forEach((node, at) => {
      this.rows.addTerm(node, form.coefficients[at]);
      largest = Math.max(largest, Math.abs(form.coefficients[at]));
    });
    const exact = integer && Math.floor(lower) === lower && Math.floor(upper) === upper;
    this.rows.finish(lower, upper, exact ? 0 : toleranceOf(largest, lower, upper), priority, price, this.rows.count);
    this.rowNames.push(name);
    if (priority === SOFT) this.objectives.addSoftRow(this.rows.count - 1, rank);
    this.priorities.add(priority);
  }

  rowName(row: number): string {
    return this.rowNames[row] ?? `c${row}`;
  }

  /** The values that an integer node can take, unless there are more than `most`. */
  valuesOf(node: number, most: number): Float64Array | undefined {
    const lower = this.lower.data[node];
    const length = this.upper.data[node] - lower + 1;
    return (
      this.listed.get(node) ??
      (length <= Math.min(most, 1e6) ? Float64Array.from({ length }, (_, at) => lower + at) : undefined)
    );
  }

  hasIntegerTerms({ nodes, coefficients }: LinearForm): boolean {
    return nodes.every((node, at) => this.integer.data[node] === 1 && Number.isInteger(coefficients[at]));
  }

  /** Refuses an integer sum that could pass 2^53, and keeps unbounded variables near enough for it not to. */
  checkExact(form: LinearForm, what: string, isInteger = this.hasIntegerTerms(form)): void {
    const { nodes, coefficients, constant } = form;
    if (!Number.isFinite(constant) || !coefficients.every(Number.isFinite)) {
      throw new InputError(`${what} has a coefficient or constant too large for a floating-point number`);
    }
    if (!isInteger) return;
    let bounded = 0;
    let unboundedWeight = 0;
    nodes.forEach((node, at) => {
      const lower = Math.abs(this.lower.data[node]);
      const upper = Math.abs(this.upper.data[node]);
      bounded += Math.abs(coefficients[at]) * Math.max(lower < Infinity ? lower : 0, upper < Infinity ? upper : 0);
      if (Math.max(lower, upper) === Infinity) unboundedWeight += Math.abs(coefficients[at]);
    });
    if (bounded + unboundedWeight * NARROW_HORIZON > 2 ** 53 && this.dropNominalBounds(nodes))
      return this.checkExact(form, what, isInteger);
    if (bounded + unboundedWeight > 2 ** 53) {
      throw new InputError(
        `${what} can reach ${(bounded + unboundedWeight).toExponential(2)}, but integer sums are exact only up to ` +
          '2^53; narrow the bounds of its variables or scale its coefficients down',
      );
    }
    if (unboundedWeight > 0) this.horizon = Math.min(this.horizon, Math.floor((2 ** 53 - bounded) / unboundedWeight));
  }

  /** Drops the bounds of these variables that stand for "no bound", and says whether there were any. */
  private dropNominalBounds(nodes: LinearForm['nodes']): boolean {
    let hasDropped = false;
    for (const node of nodes) {
      if (!(this.nodes[node] instanceof Variable) || this.listed.has(node)) continue;
      const [lower, upper] = [this.lower.data[node], this.upper.data[node]];
      if (lower === upper) continue;
      if (mayMeanNoBound(-lower)) this.lower.data[node] = -Infinity;
      if (mayMeanNoBound(upper)) this.upper.data[node] = Infinity;
      hasDropped ||= mayMeanNoBound(-lower) || mayMeanNoBound(upper);
    }
    return hasDropped;
  }

  /** The node of what `user` takes for a variable of this model. */
  nodeOf(variable: Variable, user: string): number {
    if (!(variable instanceof Variable)) throw new InputError(`${user} has ${show(variable)} for a variable`);
    if (variable.store !== this) throw new InputError(`${user} uses "${variable.name}" of another model`);
    return variable.index;
  }

  snapshot(): Snapshot {
    const rows = this.rows.build();
    const priorities = [...this.priorities].sort((a, b) => a - b);
    const levelOf = new Map(priorities.map((priority, level) => [priority, level]));
    const cost = new Float64Array(this.nodes.length);
    const { form, sign } = this.objectives.first;
    form.nodes.forEach((node, at) => (cost[node] = sign * form.coefficients[at]));
    const problem: Problem = {
      domains: this.domains,
      definitions: this.definitions.slice(),
      rows: priorities.every((priority, level) => priority === level)
        ? rows
        : rows.with({ level: rows.level.map((priority) => levelOf.get(priority) ?? SOFT) }),
      objective: { cost, offset: sign * form.constant },
      levelCount: priorities.length,
      lease: this.lease,
      phases: this.phases,
    };
    return this.withRanks({
      problem: withCollections(problem, this.collections),
      priorities,
      sign,
      nodeCount: cost.length,
      rowName: (row) => this.rowName(row),
    });
  }

  /** The snapshot with the ranks that its rows and the objectives make, if those are several. */
  withRanks(snapshot: Snapshot, objectives = this.objectives): Snapshot {
    const ranks = objectives.over(snapshot.problem.rows);
    if (!ranks) return snapshot;
    const [{ nodes, costs, offset, sign }] = ranks;
    const cost = new Float64Array(snapshot.problem.objective.cost.length);
    nodes.forEach((node, at) => (cost[node] = costs[at]));
    return { ...snapshot, sign, problem: { ...snapshot.problem, objective: { cost, offset }, ranks } };
  }

  protected addNode<Node extends NodeExpr>(node: Node, { lower, upper }: Interval, integer: boolean): Node {
    this.nodes.push(node);
    this.lower.push(lower);
    this.upper.push(upper);
    this.integer.push(integer ? 1 : 0);
    return node;
  }

  private define(invariant: Invariant, inputs: readonly View[], name: string, kinds?: readonly InputKind[]): NodeExpr {
    const bounds =
      invariant.bounds?.(inputs.map((view) => rangeOfView(view, this.lower.data, this.upper.data))) ?? UNBOUNDED;
    const integer = invariant.isInteger?.(inputs.every((view) => this.isIntegerView(view))) ?? false;
    const definition = { node: this.nodes.length, name, invariant, inputs, passive: false };
    this.definitions.push(kinds ? { ...definition, kinds } : definition);
    return this.addNode(new NodeExpr(this, this.nodes.length, name), bounds, integer);
  }

  /** A form of one node or none is read in place. Any other gets a `Sum` node. */
  private viewOf(form: LinearForm, reader: string): View {
    const { nodes, coefficients, constant } = form;
    this.checkExact(form, `an input of "${reader}"`);
    if (nodes.length <= 1) return this.views.of(nodes[0] ?? NO_NODE, coefficients[0] ?? 0, constant);
    const terms = nodes.map((node, at) => this.views.of(node, coefficients[at], 0));
    return this.views.of(this.define(new Sum([]), terms, `an input of ${reader}`).index, 1, constant);
  }

  /** Whether a node alone is too small to concern `checkExact`. */
  private isSmall(node: number): boolean {
    return this.lower.data[node] >= -(2 ** 53) && this.upper.data[node] <= 2 ** 53;
  }

  private isIntegerView({ node, scale, offset }: View): boolean {
    return Number.isInteger(offset) && Number.isInteger(scale) && (node === NO_NODE || this.integer.data[node] === 1);
  }
}

function kindOfInput(input: Input | number): InputKind {
  return input instanceof CollectionVariable ? (input.isOrdered ? 'list' : 'set') : 'number';
}
