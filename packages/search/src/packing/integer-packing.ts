import { NO_NODE, type PackingRule, rangeOfView, SOFT, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { fittable, LOOSE, type Packing, type Placement } from './packing.js';

/** A row that tolerates this much would let an item be in no bin. */
const MOST_TOLERANCE = 0.5;

interface RequiredRule extends PackingRule {
  readonly row: number;
  readonly tolerance: number;
}

function requiredRules({ definitions, rows }: Problem): RequiredRule[] {
  const byNode = new Map(definitions.filter(({ invariant }) => invariant.asPacking).map((own) => [own.node, own]));
  const rules: RequiredRule[] = [];
  for (let row = 0; row < rows.count && byNode.size > 0; row++) {
    const entry = rows.start[row];
    if (rows.level[row] === SOFT || rows.length(row) !== 1 || rows.coefficient[entry] < 0 || rows.upper[row] !== 0)
      continue;
    const definition = byNode.get(rows.target[entry]);
    const rule = definition?.invariant.asPacking?.(definition.inputs);
    const tolerance = rows.tolerance[row] / rows.coefficient[entry];
    if (rule && tolerance < MOST_TOLERANCE) rules.push({ ...rule, row, tolerance });
  }
  return rules;
}

const areSame = (a: readonly View[], b: readonly View[]): boolean =>
  a.length === b.length &&
  a.every(({ node, scale, offset }, at) => node === b[at].node && scale === b[at].scale && offset === b[at].offset);

/** The first required packing whose items each have an integer variable of their own, with all others of the same items. */
export function integerPackingOf(problem: Problem): Packing | undefined {
  const rules = requiredRules(problem);
  if (rules.length === 0) return undefined;
  const isDefined = new Set(problem.definitions.map(({ node }) => node));
  for (const { bins, limits } of rules) {
    const nodes = bins.map(({ node }) => node).filter((node) => node !== NO_NODE);
    const own = new Set(nodes);
    if (own.size < nodes.length || nodes.some((node) => isDefined.has(node) || problem.domains.integer[node] === 0))
      continue;
    const alike = rules.filter((rule) => areSame(rule.bins, bins) && rule.limits.length === limits.length);
    const isFittable = fittable(
      problem,
      alike.flatMap((rule) => rule.limits.map((limit, bin) => ({ bin, limit }))),
    );
    const usable = alike.filter((rule) => rule.limits.every((limit) => isFittable(limit) && !own.has(limit.node)));
    const packing = usable.length > 0 && limits.length > 1 ? packingOf(problem, usable) : undefined;
    if (packing) return packing;
  }
  return undefined;
}

function packingOf({ domains }: Problem, rules: readonly RequiredRule[]): Packing | undefined {
  const [views, binCount] = [rules[0].bins, rules[0].limits.length];
  const isBin = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < binCount;
  const ranges = views.map((view) => rangeOfView(view, domains.lower, domains.upper));
  if (ranges.some(({ lower, upper }) => lower === upper && !isBin(lower))) return undefined;
  const pinnedTo = Int32Array.from(ranges, ({ lower, upper }) => (lower === upper ? lower : LOOSE));
  const valueFor = (bin: number, item: number): number => (bin - views[item].offset) / views[item].scale;
  const valueIn = ({ binOf, parking }: Placement, item: number): number =>
    domains.nearest(views[item].node, valueFor(binOf[item] === LOOSE ? parking : binOf[item], item));
  return {
    itemCount: views.length,
    binCount,
    dimensions: rules.map(({ sizes, limits, tolerance }) => ({
      sizes: Float64Array.from(sizes),
      limits: [...limits],
      tolerance,
    })),
    pinnedTo,
    rows: new Set(rules.map(({ row }) => row)),
    views,
    allows: (bin, item) =>
      pinnedTo[item] === LOOSE ? domains.has(views[item].node, valueFor(bin, item)) : pinnedTo[item] === bin,
    read: (values) =>
      Int32Array.from(views, ({ node, scale, offset }) => {
        const bin = node === NO_NODE ? offset : scale * values[node] + offset;
        return isBin(bin) ? bin : LOOSE;
      }),
    write(values, placement): void {
      views.forEach(({ node }, item) => pinnedTo[item] === LOOSE && (values[node] = valueIn(placement, item)));
    },
    update(move, _state, placement, items): void {
      for (const item of items) move.add(views[item].node, valueIn(placement, item));
    },
  };
}
