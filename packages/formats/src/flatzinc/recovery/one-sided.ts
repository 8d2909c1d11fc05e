import { remember } from '@oneway/core';
import { max, min, sum } from '@oneway/models';
import type { FlatConstraint, FlatModel, FlatVariable, Junction, Linear } from '../flat-model.js';
import { junction, linear, operation } from '../forms.js';
import { BOTH, DOWN, type Locks, locksOf, type Row, signAt, UP } from './locks.js';
import { isOpen, like, type Proposal } from './proposal.js';

/**
 * Defines the variables that only their own rows keep from moving further one way, by the limit that those rows set: a
 * boolean that merely implies a condition becomes its truth, and a bound on several values becomes their maximum. Some
 * best solution has each at its limit (dual fixing; Gamrath and others, 2015). `order` has each variable after its inputs.
 */
export function definitionsByLimits(flat: FlatModel, order: readonly FlatVariable[]): Proposal[] {
  // A maximum would keep the searches for linear programs from a model that is one.
  const isLinear = flat.constraints.every(
    (row) => row.result === 1 && (row.kind === 'linear' ? row.relation !== 'ne' : row.kind === 'any'),
  );
  const isCandidate = (variable: FlatVariable): boolean =>
    isOpen(variable) && !variable.domain.hasHoles && (isFlag(variable) ? variable.isIntroduced : !isLinear);
  const rowsOf = new Map<FlatVariable, Record<typeof UP | typeof DOWN, Row[]>>();
  const locks = locksOf(flat, order, (variable, row, direction) => {
    if (isCandidate(variable)) remember(rowsOf, variable, () => ({ [UP]: [], [DOWN]: [] }))[direction].push(row);
    return isCandidate(variable);
  });
  const claimed = new Set<FlatConstraint>();
  const proposals: Proposal[] = [];
  for (const [variable, rows] of rowsOf) {
    const direction = directionOf(variable, rows[UP], rows[DOWN], locks);
    const limits = direction ? rows[direction] : [];
    if (limits.length === 0 || limits.some((row) => claimed.has(row))) continue;
    for (const row of limits) claimed.add(row);
    const definer =
      truthAtLimit(variable, limits, direction === UP) ?? valueAtLimit(variable, limits, direction === UP);
    proposals.push({ variable, definer: like(limits[0], definer), replaces: limits });
  }
  return proposals;
}

const isFlag = ({ domain }: FlatVariable): boolean => domain.lower === 0 && domain.upper === 1;

/** The way that a variable can go at no harm but to the rows on that side, if those look like its definition. */
function directionOf(
  variable: FlatVariable,
  ceilings: readonly Row[],
  floors: readonly Row[],
  locks: Locks,
): typeof UP | typeof DOWN | undefined {
  const lock = locks[variable.index];
  if (lock === BOTH) return undefined;
  const isUp = isFlag(variable) ? !floors.some(({ defines }) => defines === variable) : ceilings.length > floors.length;
  const direction = (lock === 0 ? isUp : lock === DOWN) ? UP : DOWN;
  const isTie = lock === 0 && ceilings.length === floors.length;
  return isFlag(variable) || (!isTie && (direction === UP ? ceilings : floors).length > 1) ? direction : undefined;
}

/** For one clause, or for clauses of two literals: the junction of the other literals. */
function truthAtLimit(variable: FlatVariable, rows: readonly Row[], isUp: boolean): Junction | undefined {
  const isPlain = (row: Row): boolean => row.kind === 'any' && (rows.length === 1 || row.inputs.length === 2);
  if (!isFlag(variable) || !rows.every(isPlain)) return undefined;
  const [positive, negative] = [isUp, !isUp].map((isPositive) =>
    rows.flatMap((row) => row.inputs.filter((input, at) => input !== variable && signAt(row, at) < 0 === isPositive)),
  );
  return junction((rows.length === 1) === isUp ? 'any' : 'all', positive, negative, variable);
}

function valueAtLimit(variable: FlatVariable, rows: readonly Row[], isUp: boolean): FlatConstraint {
  const inequalities = rows.map(asInequality);
  const inputs = inequalities.flatMap(({ inputs, constant }) => inputs.map((x) => (x === variable ? constant : x)));
  const end = isUp ? variable.domain.upper : variable.domain.lower;
  return operation(inputs, variable, (values) => {
    let next = 0;
    const limits = inequalities.map(({ inputs, factors }) =>
      sum(
        values.slice(next, (next += inputs.length)),
        factors.map((factor, at) => (inputs[at] === variable ? 1 : -factor) * (isUp ? 1 : -1)),
      ),
    );
    return (isUp ? min : max)(Number.isFinite(end) ? [...limits, end] : limits);
  });
}

function asInequality(row: Row): Linear {
  if (row.kind === 'linear') return linear(row.factors, row.inputs, 'le', row.constant - +(row.relation === 'lt'));
  const factors = row.inputs.map((_, at) => signAt(row, at));
  return linear(factors, row.inputs, 'le', row.inputs.length - row.positives - 1);
}
