import type { Meter } from '@oneway/core';
import type { Cut } from './mixed-integer-rounding.js';

/** Of two cuts whose directions have a greater cosine than this, the weaker adds too little. */
const MOST_PARALLEL = 0.8;
/** Each cut is compared with all that were chosen before it, so no more than this many are looked at. */
const MOST_CUTS = 300;

/** The deepest cuts that point different ways, with up to `mostEntries` in all. A short cut counts as deeper. */
export function selectCuts(cuts: readonly Cut[], nodeCount: number, mostEntries: number, meter: Meter): Cut[] {
  const scoreOf = ({ efficacy, nodes }: Cut): number => efficacy / Math.log(8 + nodes.length);
  const chosen: Cut[] = [];
  const dense = new Float64Array(nodeCount);
  let entries = 0;
  const isParallel = ({ nodes, coefficients }: Cut): boolean => {
    let cosine = 0;
    for (let at = 0; at < nodes.length; at++) cosine += coefficients[at] * dense[nodes[at]];
    return cosine > MOST_PARALLEL;
  };
  for (const cut of cuts.toSorted((a, b) => scoreOf(b) - scoreOf(a)).slice(0, MOST_CUTS)) {
    const { nodes, coefficients } = cut;
    if (entries + nodes.length > mostEntries) continue;
    for (let at = 0; at < nodes.length; at++) dense[nodes[at]] = coefficients[at];
    if (!chosen.some(isParallel)) entries += chosen[chosen.push(cut) - 1].nodes.length;
    for (let at = 0; at < nodes.length; at++) dense[nodes[at]] = 0;
    meter.work += entries >> 1;
  }
  return chosen;
}
