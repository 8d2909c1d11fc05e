import { NO_NODE } from '@oneway/core';
import type { Problem } from './problem.js';

/** A list of up to this many variables, such as a window of days, is a hint that they follow one another. */
const LONGEST_HINT = 12;
const SHORTEST_ROW = 4;
const LARGEST_BUNDLE = 4;
/** The source of a node that depends on several variables. */
const SEVERAL = -2;
const INPUTS_PER_PAUSE = 100_000;

/** How a problem's variables belong together, as its rules show. Fixed variables are included, so that rows line up. */
export interface Arrangement {
  /** Variables that one rule reads, such as those of one count. */
  readonly groups: readonly Int32Array[];
  /** Variables that follow one another, such as the days of one nurse. None is in two rows. */
  readonly rows: readonly Int32Array[];
  /** Variables that are the digits of one value, such as a lecture's period and room. None is in two bundles. */
  readonly bundles: readonly Int32Array[];
}

interface Scope {
  readonly variables: Int32Array;
  isSequence: boolean;
  /** Whether they are added up, each with a factor of another size. */
  isCode: boolean;
}

/** By a problem's definitions, with the rows that it had. A problem within narrower domains has the same arrangement. */
const arrangements = new WeakMap<Problem['definitions'], WeakMap<Problem['rows'], Arrangement>>();

const declaredRows = new WeakMap<Problem['definitions'], readonly Int32Array[]>();

/** Says what a problem's rows are, for a reduction that knows more of them than its rules show. */
export function declareRows({ definitions }: Problem, rows: readonly Int32Array[]): void {
  declaredRows.set(definitions, rows);
}

/** It is found once, with pauses, and shared by all who ask. */
export function* arrangementOf(problem: Problem): Generator<void, Arrangement> {
  const known = arrangements.get(problem.definitions)?.get(problem.rows);
  if (known) return known;
  const scopes = yield* scopesOf(problem);
  const rows = declaredRows.get(problem.definitions) ?? rowsOf(scopes, problem.domains.lower.length);
  yield;
  const found = { groups: scopes.map(({ variables }) => variables), rows, bundles: bundlesOf(problem, scopes, rows) };
  arrangements.set(
    problem.definitions,
    (arrangements.get(problem.definitions) ?? new WeakMap()).set(problem.rows, found),
  );
  return found;
}

/** The distinct lists of variables that invariants and rows read, directly or through functions of one variable. */
function* scopesOf({ definitions, rows, domains, collections = [] }: Problem): Generator<void, Scope[]> {
  const sourceOf = new Int32Array(domains.lower.length).map((_, node) => node);
  for (const { node } of collections) sourceOf[node] = SEVERAL;
  const seenIn = new Int32Array(sourceOf.length).fill(-1);
  const scopes = new Map<number, Scope>();
  const variables: number[] = [];
  let [list, hash, inputCount, isTangled] = [0, 0, 0, false];
  const add = (node: number): void => {
    const source = node === NO_NODE ? NO_NODE : sourceOf[node];
    inputCount++;
    isTangled ||= source === SEVERAL;
    if (source < 0 || seenIn[source] === list) return;
    seenIn[source] = list;
    variables.push(source);
    hash = (Math.imul(hash, 0x01000193) + source + 1) & 0x3fffffff;
  };
  const isCurrent = (known: ArrayLike<number>): boolean =>
    known.length === variables.length && variables.every((variable, at) => variable === known[at]);
  /** Returns the list's source. */
  const finish = (isSequence: boolean, isCode: boolean): number => {
    const source = isTangled || variables.length > 1 ? SEVERAL : (variables[0] ?? NO_NODE);
    if (variables.length > 1) {
      while (scopes.has(hash) && !isCurrent(scopes.get(hash)?.variables ?? [])) hash++;
      const scope = scopes.get(hash) ?? { variables: Int32Array.from(variables), isSequence, isCode };
      scope.isSequence ||= isSequence;
      scope.isCode ||= isCode;
      scopes.set(hash, scope);
    }
    [list, hash, isTangled, variables.length] = [list + 1, 0, false, 0];
    return source;
  };
  for (const { node, inputs, invariant } of definitions) {
    for (const input of inputs) add(input.node);
    const isCode =
      inputs.length <= LARGEST_BUNDLE &&
      inputs.length > 1 &&
      new Set(inputs.map(({ scale }) => Math.abs(scale))).size === inputs.length;
    sourceOf[node] = finish(invariant.isSequence === true, isCode);
    if (inputCount > INPUTS_PER_PAUSE) yield void (inputCount = 0);
  }
  for (let row = 0; row < rows.count; row++) {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) add(rows.target[entry]);
    finish(false, false);
    if (inputCount > INPUTS_PER_PAUSE) yield void (inputCount = 0);
  }
  return [...scopes.values()];
}

/** Each scope votes for its neighbors being adjacent. Two variables are linked if each is the other's first choice. */
function rowsOf(scopes: readonly Scope[], nodeCount: number): Int32Array[] {
  const votes = new Map<number, number>();
  for (const { variables, isSequence, isCode } of scopes) {
    if (isCode || (!isSequence && variables.length > LONGEST_HINT)) continue;
    for (let at = 1; at < variables.length; at++) {
      const pair = variables[at - 1] * nodeCount + variables[at];
      votes.set(pair, (votes.get(pair) ?? 0) + (isSequence ? LONGEST_HINT : 1 / variables.length));
    }
  }
  const [next, previous] = [0, 1].map(() => new Int32Array(nodeCount).fill(NO_NODE));
  const [nextVotes, previousVotes] = [0, 1].map(() => new Float64Array(nodeCount));
  for (const [pair, count] of votes) {
    const [first, second] = [Math.floor(pair / nodeCount), pair % nodeCount];
    // A tie means that there is no first choice, as among the edges of a graph.
    if (count >= nextVotes[first])
      [next[first], nextVotes[first]] = [count > nextVotes[first] ? second : NO_NODE, count];
    if (count >= previousVotes[second])
      [previous[second], previousVotes[second]] = [count > previousVotes[second] ? first : NO_NODE, count];
  }
  const isLinked = (first: number): boolean =>
    first !== NO_NODE && next[first] !== NO_NODE && previous[next[first]] === first;
  const isTaken = new Uint8Array(nodeCount);
  const rows: Int32Array[] = [];
  // Paths first, from their starts. What is left of the linked variables is on cycles.
  for (const wantsStart of [true, false]) {
    for (let first = 0; first < nodeCount; first++) {
      if (!isLinked(first) || (wantsStart && isLinked(previous[first]) && next[previous[first]] === first)) continue;
      const row: number[] = [];
      for (let node = first; node !== NO_NODE && isTaken[node] === 0; node = isLinked(node) ? next[node] : NO_NODE)
        isTaken[row[row.push(node) - 1]] = 1;
      if (row.length >= SHORTEST_ROW) rows.push(Int32Array.from(row));
    }
  }
  return rows;
}

/** Codes whose variables are in no other code; then the smallest other scopes whose variables all have different ranges. */
function bundlesOf({ domains }: Problem, scopes: readonly Scope[], rows: readonly Int32Array[]): Int32Array[] {
  const codeCount = new Int32Array(domains.lower.length);
  const rowOf = new Int32Array(codeCount.length).fill(-1);
  rows.forEach((row, at) => row.forEach((variable) => (rowOf[variable] = at)));
  const codes = scopes.filter(({ isCode }) => isCode).map(({ variables }) => variables.toSorted());
  for (const code of codes) for (const variable of code) codeCount[variable]++;
  const isMixed = ({ variables }: Scope): boolean =>
    variables.length <= LARGEST_BUNDLE &&
    variables.every((variable) => codeCount[variable] === 0 && domains.size(variable) > 1) &&
    (rowOf[variables[0]] < 0 || rowOf[variables[0]] !== rowOf[variables[1]]) &&
    new Set(Array.from(variables, (variable) => domains.upper[variable])).size === variables.length;
  const mixed = scopes.filter(isMixed).map(({ variables }) => variables);
  const taken = new Set<number>();
  return [
    ...codes.filter((code) => code.every((variable) => codeCount[variable] === 1)),
    ...mixed.sort((a, b) => a.length - b.length),
  ].filter(
    (bundle) => !bundle.some((variable) => taken.has(variable)) && bundle.every((variable) => taken.add(variable)),
  );
}
