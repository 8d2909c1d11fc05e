import { SOFT } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import type { Problem } from './problem.js';

/** Weights with more decimal places than this are taken to have no step. */
const FINEST_SCALE = 1e15;

/** The objective with every node at its cheapest value, which no assignment can beat. */
export function domainBound({ domains, objective }: Problem): number {
  const least = objective.cost.reduce(
    (total, cost, node) => (cost === 0 ? total : total + cost * (cost > 0 ? domains.lower : domains.upper)[node]),
    0,
  );
  return Number.isFinite(least) ? least + objective.offset : -Infinity;
}

/** A step of which any two objective values are a whole number apart, such as 3 or 0.05; 0 when there is none. */
export function objectiveStep({ domains, objective, rows }: Problem): number {
  let [units, scale] = [0, 1];
  const admits = (weight: number): boolean => {
    for (; Math.round(weight * scale) / scale !== weight; scale *= 10, units *= 10) {
      if (scale === FINEST_SCALE) return false;
    }
    const whole = Math.abs(Math.round(weight * scale));
    if (!Number.isSafeInteger(whole) || !Number.isSafeInteger(units)) return false;
    units = greatestCommonDivisor(units, whole);
    return true;
  };
  const hasStep =
    objective.cost.every((cost, node) => cost === 0 || (domains.integer[node] === 1 && admits(cost))) &&
    rows.level.every((level, row) => level !== SOFT || (rows.tolerance[row] === 0 && admits(rows.price[row])));
  return hasStep ? units / scale : 0;
}

/** Whether one variable can improve the objective for ever with no row in its way. A feasible problem is then unbounded. */
export function hasFreeRay({ domains, objective, rows, definitions }: Problem): boolean {
  const open = new Set<number>();
  objective.cost.forEach((cost, node) => {
    if (cost > 0 ? domains.lower[node] === -Infinity : cost < 0 && domains.upper[node] === Infinity) open.add(node);
  });
  if (open.size === 0) return false;
  for (const { node, inputs } of definitions) {
    open.delete(node);
    for (const input of inputs) open.delete(input.node);
  }
  const { start, target, coefficient } = toColumns(rows, objective.cost.length);
  return [...open].some((node) => {
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      const limits = coefficient[entry] * objective.cost[node] < 0 ? rows.upper : rows.lower;
      if (Number.isFinite(limits[target[entry]])) return false;
    }
    return true;
  });
}

export function greatestCommonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}
