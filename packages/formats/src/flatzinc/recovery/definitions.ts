import { buildDigraph, stronglyConnectedComponents } from '@oneway/core';
import { definitionsByCases } from './cases.js';
import { definitionsByPosition } from './channels.js';
import { type FlatConstraint, type FlatModel, type FlatVariable, isVariable, type Linear } from '../flat-model.js';
import { definitionsByLimits } from './one-sided.js';
import { isWhole, type Proposal } from './proposal.js';
import { resolve } from './simplify.js';

/** A cycle without a better place to cut loses this share of its definitions at a time. */
const CUT_SHARE = 1 / 8;

const isEquation = (constraint: FlatConstraint): constraint is Linear =>
  constraint.kind === 'linear' && constraint.relation === 'eq' && constraint.result === 1;
const widthOf = ({ domain }: FlatVariable): number => domain.upper - domain.lower;

/**
 * Chooses the constraint that defines each variable, if any does: as `defines_var` says, then for the objective, then
 * wherever a function's result or an equation's total is still free, and last where several constraints together amount to
 * a definition. Returns the variables, each after its inputs.
 */
export function chooseDefinitions(flat: FlatModel): FlatVariable[] {
  const { constraints } = flat;
  const objective = resolve(flat.goal?.objective ?? 0);
  const used = new Set<FlatConstraint>();
  const define = (variable: FlatVariable | undefined, constraint: FlatConstraint): void => {
    if (
      !variable ||
      variable.definer ||
      resolve(variable) !== variable ||
      used.has(constraint) ||
      !canDefine(constraint, variable)
    )
      return;
    variable.definer = constraint;
    if (constraint.result !== variable) used.add(constraint);
  };
  for (const constraint of constraints) {
    if (!constraint.defines?.isKept || !constraint.defines.isHinted) define(constraint.defines, constraint);
  }
  for (const constraint of constraints) {
    const { result } = constraint;
    if (isVariable(result) && !result.isKept) define(result, constraint);
  }
  const equations = constraints.filter(isEquation);
  if (isVariable(objective)) for (const equation of equations) define(objective, equation);
  for (const equation of equations) if (!used.has(equation)) define(totalOf(equation), equation);
  let order = orderWithoutCycles(flat.variables);
  for (const propose of [definitionsByCases, definitionsByPosition, definitionsByLimits])
    order = adopt(flat, propose(flat, order)) ?? order;
  return order;
}

/** Takes the proposals that are on no cycle. Returns the new order, unless there were none. */
function adopt(flat: FlatModel, proposals: readonly Proposal[]): FlatVariable[] | undefined {
  if (proposals.length === 0) return undefined;
  for (const { variable, definer } of proposals) variable.definer = definer;
  const order = orderWithoutCycles(flat.variables, new Set(proposals.map(({ variable }) => variable)));
  const adopted = proposals.filter(({ variable }) => variable.definer);
  const replaced = new Set(adopted.flatMap(({ replaces }) => replaces));
  flat.constraints = flat.constraints
    .filter((constraint) => !replaced.has(constraint))
    .concat(adopted.map(({ definer }) => definer));
  return order;
}

function canDefine(constraint: FlatConstraint, variable: FlatVariable): boolean {
  const { inputs, result } = constraint;
  const at = inputs.indexOf(variable);
  if (result === variable) return at < 0;
  if (at < 0 || !isEquation(constraint) || inputs.lastIndexOf(variable) !== at) return false;
  const factor = constraint.factors[at];
  return variable.isFloat ? factor !== 0 : Math.abs(factor) === 1 && isWhole(constraint);
}

/** The variable that an equation is most likely meant to give: one of its own sign, or else wider than every other term. */
function totalOf({ inputs, factors }: Linear): FlatVariable | undefined {
  let [positives, negatives, widest, ties] = [0, 0, 0, 0];
  inputs.forEach((input, at) => {
    if (!isVariable(input)) return;
    if (factors[at] > 0) positives++;
    else negatives++;
    const width = Math.abs(factors[at]) * widthOf(input);
    if (width >= widest) [widest, ties] = [width, width > widest ? 1 : ties + 1];
  });
  const isPair = positives + negatives === 2;
  const rankOf = (variable: FlatVariable, factor: number): number => {
    const isAlone = (factor > 0 ? positives : negatives) === 1;
    const isWidest = Math.abs(factor) * widthOf(variable) >= widest && ties === 1;
    const isEligible = !variable.definer && !variable.isKept && (variable.isFloat || Math.abs(factor) === 1);
    if (!isEligible || !(isPair || isAlone || (isWidest && !variable.isHinted))) return 0;
    return 1 + 4 * +!variable.isHinted + 2 * +isAlone + +isWidest;
  };
  let [best, bestRank]: [FlatVariable | undefined, number] = [undefined, 1];
  inputs.forEach((input, at) => {
    const rank = isVariable(input) ? rankOf(input, factors[at]) : 0;
    if (isVariable(input) && (rank > bestRank || (rank === bestRank && input.index > (best?.index ?? -1))))
      [best, bestRank] = [input, rank];
  });
  return best;
}

/** Frees variables on cycles until there is none (Tarjan, 1972): proposed ones, those that the search names, then the user's own. */
function orderWithoutCycles(variables: readonly FlatVariable[], proposed?: ReadonlySet<FlatVariable>): FlatVariable[] {
  for (;;) {
    const { order, cyclic } = stronglyConnectedComponents(
      buildDigraph(variables.length, (index, add) => {
        const variable = variables[index];
        for (const input of variable.definer?.inputs ?? [])
          if (isVariable(input) && input.definer && input !== variable) add(input.index);
      }),
    );
    if (cyclic.length === 0) return Array.from(order, (index) => variables[index]);
    for (const component of cyclic) {
      const members = Array.from(component, (index) => variables[index]);
      const first = members.filter((member) => proposed?.has(member) ?? member.isHinted);
      const own = first.length > 0 ? first : members.filter(({ isIntroduced }) => !isIntroduced);
      const candidates = (own.length > 0 ? own : members).sort((a, b) => widthOf(a) - widthOf(b) || a.index - b.index);
      for (const variable of candidates.slice(0, first.length || Math.ceil(CUT_SHARE * members.length)))
        variable.definer = undefined;
    }
  }
}
