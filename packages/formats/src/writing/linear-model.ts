import { InputError } from '@oneway/core';
import { type Model, type Problem, type Switch, switchesOf, withoutUnread, zeroOneForm } from '@oneway/models';

/** A 0/1 form of more coefficients than this would take gigabytes to write. */
const MOST_SIZE = 20_000_000;

/** A problem whose only invariants are sums and switches, with names for its nodes and rows. */
export interface LinearModel {
  readonly problem: Problem;
  /** The nodes that no invariant defines. The model's own come first. */
  readonly variables: Iterable<number>;
  readonly switches: readonly Switch[];
  /** What the problem's objective is multiplied by to give the model's. */
  readonly sign: number;
  readonly nameOf: (node: number) => string;
  readonly rowName: (row: number) => string;
}

/** The model as it is, if MPS and LP have words for all of it, and else its 0/1 form. `target` names the format in messages. */
export function linearModelOf(model: Model, target: string): LinearModel {
  const { store } = model;
  const [collection] = model.collections;
  if (collection) {
    const variable = `the ${collection.isOrdered ? 'list' : 'set'} variable "${collection.name}"`;
    throw new InputError(`${target} holds linear rows only, but this model has ${variable}; write JSON instead`);
  }
  const { problem: whole, sign } = store.snapshot();
  if (whole.ranks) {
    const ranks = model.ranks.join(', ');
    throw new InputError(
      `${target} holds one objective only, but this model has the ranks ${ranks}; write JSON instead`,
    );
  }
  const problem = withoutUnread(whole) ?? whole;
  const { switches, anchors, obstacle } = switchesOf(problem);
  // A counter has no name, and its number is beyond those of the model's nodes.
  const nameOf = (node: number): string => store.nodes[node]?.name ?? `aux${node}`;
  if (!obstacle && anchors.length === 0) {
    const variables = model.variables.map(({ index }) => index);
    return { problem, variables, switches, sign, nameOf, rowName: (row) => store.rowName(row) };
  }

  const phases = zeroOneForm(whole, { mostSize: MOST_SIZE, keepsVariables: true });
  let phase = phases.next();
  while (!phase.done) phase = phases.next();
  const form = phase.value;
  if ('obstacle' in form)
    throw new InputError(`${target} holds linear rows only, but this model has ${form.obstacle}; write JSON instead`);
  const labelled = ({ node, part }: (typeof form.columns)[number]): string => nameOf(node) + (part && `_${part}`);
  const uses = new Map<string, number>();
  const rowNames = Array.from(form.problem.rows.origin, (origin, row) => {
    const tie = form.ties.get(row);
    const name = tie ? labelled(tie) : origin < 0 ? 'cost' : store.rowName(origin);
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use > 1 ? `${name}_${use}` : name;
  });
  return {
    problem: form.problem,
    variables: form.columns.keys(),
    switches: [],
    sign,
    nameOf: (column) => labelled(form.columns[column]),
    rowName: (row) => rowNames[row],
  };
}
