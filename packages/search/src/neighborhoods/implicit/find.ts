import {
  blameInvariant,
  type Definition,
  evaluateDefinition,
  type ImplicitConstraint,
  InvariantError,
  NO_NODE,
  type Random,
  ranksOf,
  SOFT,
  UNRANKED,
  type View,
} from '@oneway/core';
import { ExactlyOne } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import { findTaskNetwork } from '../../scheduling/network/find-network.js';
import { ImplicitSchedule } from '../../scheduling/serial/implicit-schedule.js';
import { requiredInvariants, type Requirement } from './required.js';

/** An implicit constraint, with the rows that it stands for and the invariants that those require. */
export interface Offer {
  readonly constraint: ImplicitConstraint;
  readonly rows: readonly number[];
  readonly definitions: readonly Definition[];
}

/** False where a glance shows that there is none. */
export function mayHaveImplicitConstraints({ definitions, rows }: Problem): boolean {
  const offers = ({ invariant }: Definition): boolean =>
    (invariant.asImplicitConstraint ?? invariant.asResource) !== undefined;
  return definitions.some(offers) || rows.lower.some((lower, row) => lower === rows.upper[row]);
}

/** The implicit constraints that a problem's invariants offer, the strongest first. Some may share variables. */
export function findImplicitConstraints(problem: Problem): ImplicitConstraint[] {
  return (mayHaveImplicitConstraints(problem) ? offersOfInvariants(problem) : []).map(({ constraint }) => constraint);
}

/** Makes as many implicit constraints hold in `values` as share no variable, and returns those. */
export function establishImplicitConstraints(
  problem: Problem,
  values: Float64Array,
  random: Random,
  isWanted: (constraint: ImplicitConstraint) => boolean = () => true,
): Offer[] {
  const taken = new Set<number>();
  const establish = ({ constraint, definitions }: Offer): boolean => {
    const { variables } = constraint;
    if (variables.length === 0 || !isWanted(constraint) || variables.some((variable) => taken.has(variable)))
      return false;
    const before = variables.map((variable) => values[variable]);
    if (!constraint.establish(values, random)) {
      variables.forEach((variable, at) => (values[variable] = before[at]));
      return false;
    }
    const broken = definitions.find((each) => !constraint.isApproximate && evaluateDefinition(each, values) > 0);
    if (broken) throw new InvariantError(broken.name, 'is violated after its implicit constraint was established');
    for (const variable of variables) taken.add(variable);
    return true;
  };
  const established = offersOfInvariants(problem).filter(establish);
  return [...established, ...[exactlyOneRows(problem, taken)].filter(establish)];
}

/** Establishes the implicit constraints that can hold with the `given` variables left as they are. */
export function establishAround(
  problem: Problem,
  values: Float64Array,
  given: readonly number[] | Int32Array,
  random: Random,
): void {
  // The problem itself may have its task network found already, and a copy has not.
  if (given.length === 0) return void establishImplicitConstraints(problem, values, random);
  const domains = problem.domains.copy();
  for (const variable of given) domains.lower[variable] = domains.upper[variable] = values[variable];
  establishImplicitConstraints({ ...problem, domains }, values, random);
}

/** Tells the integer variables that no invariant defines. */
function variableTest({ domains, definitions }: Problem): (node: number) => boolean {
  const rankOf = ranksOf(domains.lower.length, definitions);
  return (node) => domains.integer[node] === 1 && rankOf[node] === UNRANKED;
}

function offersOfInvariants(problem: Problem): Offer[] {
  const { domains } = problem;
  const isVariable = variableTest(problem);
  const isPlain = ({ node, scale, offset }: View): boolean =>
    Number.isInteger(offset) && (node === NO_NODE || (isVariable(node) && Number.isInteger(scale) && scale !== 0));
  const requirements = requiredInvariants(problem);
  const required = requirements.filter(({ definition: { inputs, invariant } }) => {
    if (!invariant.asImplicitConstraint) return false;
    const nodes = inputs.map(({ node }) => node).filter((node) => node !== NO_NODE);
    return inputs.every(isPlain) && new Set(nodes).size === nodes.length;
  });
  const ask = <Answer>({ definition }: Requirement, hook: (definition: Definition) => Answer): Answer => {
    try {
      return hook(definition);
    } catch (thrown) {
      throw blameInvariant(definition.name, thrown);
    }
  };
  const offers: Offer[] = [];
  const offer = (constraint: ImplicitConstraint | undefined, covered: Requirement[]): void => {
    if (!constraint?.variables.length) return;
    offers.push({
      constraint,
      rows: covered.map(({ row }) => row),
      definitions: covered.map((each) => each.definition),
    });
  };
  for (const each of required)
    offer(
      ask(each, ({ invariant, inputs }) => invariant.asImplicitConstraint?.(inputs, domains)),
      [each],
    );
  const network = findTaskNetwork(problem);
  const covered = new Set(network?.coveredRows);
  const resources = requirements.filter(({ row, definition }) => covered.has(row) && definition.invariant.asResource);
  offer(network && new ImplicitSchedule(network), resources);
  return offers.sort((a, b) => (b.constraint.strength ?? 0) - (a.constraint.strength ?? 0));
}

/** The hard rows that say that one of their 0/1 variables is 1, as far as they share none with each other or with `taken`. */
function exactlyOneRows(problem: Problem, taken: ReadonlySet<number>): Offer {
  const { rows, domains } = problem;
  const isVariable = variableTest(problem);
  const isUsed = new Uint8Array(domains.lower.length);
  const isOpen = (node: number): boolean =>
    isUsed[node] === 0 && domains.lower[node] >= 0 && domains.upper[node] <= 1 && isVariable(node) && !taken.has(node);
  const members = new Map<number, number[]>();
  for (let row = 0; row < rows.count; row++) {
    const [first, end, total] = [rows.start[row], rows.start[row + 1], rows.upper[row]];
    if (rows.level[row] === SOFT || rows.lower[row] !== total || end - first < 2) continue;
    const nodes = rows.target.subarray(first, end);
    if (!nodes.every((node, at) => rows.coefficient[first + at] === total && isOpen(node))) continue;
    members.set(row, [...nodes]);
    for (const node of nodes) isUsed[node] = 1;
  }
  return { constraint: new ExactlyOne([...members.values()], domains), rows: [...members.keys()], definitions: [] };
}
