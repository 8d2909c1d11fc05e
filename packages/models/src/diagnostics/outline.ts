import { NO_NODE, SOFT } from '@oneway/core';
import { familyOf } from './explain.js';
import type { Solution } from '../model/model.js';

/** A graph of up to this many variables, invariants and constraints is shown whole. */
const MOST_SHOWN = 30;
/** A summary has this many boxes in a layer, and puts deeper invariants in this many layers. */
const MOST_PER_LAYER = 12;
const MOST_LAYERS = 3;

/** A node of the dependency graph, or several of one kind. */
export interface Box {
  readonly label: string;
  readonly role: 'variable' | 'invariant' | 'hard' | 'soft' | 'objective';
  /** Variables are at 0, and constraints and the objective at Infinity. */
  readonly layer: number;
  count: number;
  isBroken: boolean;
  /** The boxes that it reads. */
  readonly inputs: Set<Box>;
}

/** The dependency graph in a size that can be drawn, by layer. */
export function outlineOf(solution: Solution): { layers: Box[][]; isSummary: boolean } {
  const { verdict, violations } = solution;
  const { problem, nodeCount, rowName } = verdict.snapshot;
  const { definitions, rows, objective } = problem;
  const isSummary = nodeCount + rows.count > MOST_SHOWN;
  const layers = new Map<number, Map<string | number, Box>>();
  const enter = (layer: number, role: Box['role'], name: string): Box => {
    const boxes = layers.get(layer) ?? new Map<string | number, Box>();
    layers.set(layer, boxes);
    const family = isSummary && role !== 'objective' ? familyOf(name) : name;
    const isCrowded =
      isSummary && role !== 'objective' && boxes.size >= MOST_PER_LAYER && !boxes.has(`${role} ${family}`);
    const label = isCrowded ? 'others' : family;
    const key = isSummary ? `${role} ${label}` : boxes.size;
    const box = boxes.get(key) ?? { label, role, layer, count: 0, isBroken: false, inputs: new Set() };
    boxes.set(key, box);
    box.count++;
    return box;
  };

  const boxOf = new Array<Box>(objective.cost.length);
  for (const { index, name } of [...solution.variables, ...solution.collections])
    boxOf[index] = enter(0, 'variable', name);
  for (const { node, name, invariant, inputs } of definitions) {
    const read = inputs.flatMap((input) => (input.node === NO_NODE ? [] : boxOf[input.node]));
    const depth = 1 + read.reduce((deepest, { layer }) => Math.max(deepest, layer), 0);
    const isNamed = !isSummary && !name.startsWith('an input of ');
    const box = enter(
      isSummary ? Math.min(depth, MOST_LAYERS) : depth,
      'invariant',
      isNamed ? name : invariant.constructor.name,
    );
    for (const input of read) if (input.layer < box.layer) box.inputs.add(input);
    boxOf[node] = box;
  }
  const broken = new Set(violations.map(({ name }) => name));
  for (let row = 0; row < rows.count; row++) {
    const name = rowName(row);
    const box = enter(Infinity, rows.level[row] === SOFT ? 'soft' : 'hard', name);
    box.isBroken ||= broken.has(name);
    for (let at = rows.start[row]; at < rows.start[row + 1]; at++) box.inputs.add(boxOf[rows.target[at]]);
  }
  for (const { rank, nodes } of problem.ranks?.filter(({ nodes }) => nodes.length > 0) ?? []) {
    const { inputs } = enter(Infinity, 'objective', `objective of rank ${rank}`);
    for (const node of nodes) inputs.add(boxOf[node]);
  }
  if (!problem.ranks && objective.cost.some((cost) => cost !== 0)) {
    const { inputs } = enter(Infinity, 'objective', 'objective');
    objective.cost.forEach((cost, node) => cost !== 0 && inputs.add(boxOf[node]));
  }
  return { layers: [...layers].sort(([a], [b]) => a - b).map(([, boxes]) => [...boxes.values()]), isSummary };
}
