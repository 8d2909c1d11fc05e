import type { Meter } from '@oneway/core';
import { type CounterLayout, Table } from '../counters/counter-layout.js';
import { type Layer, type Layers, remember } from './layers.js';
import { RowRules } from './row-rules.js';

/** A short counter spans up to this many cells. If that makes too many states, the next number is tried. */
const LONGEST_SHORT = [10, 3];
const EFFECT_WORK = 150;

/** What a cell adds to an outer counter, by outcome and up to a constant. */
export interface Effect {
  readonly node: number;
  readonly amounts: readonly number[];
}

/** The outer counters of one cell: those that no other cell of the row reaches, with its own variable, and the rest. */
export interface Effects {
  readonly own: readonly Effect[];
  readonly resources: readonly Effect[];
}

/** A row's short rules as an automaton with a layer per cell (Pesant, 2004), whose arcs add to the outer counters. */
export class UnfoldedRow {
  private readonly effects: (Effects | undefined)[];

  private constructor(
    readonly variables: Int32Array,
    readonly layers: readonly Layer[],
    private readonly rules: RowRules,
    private readonly layout: CounterLayout,
    private readonly meter: Meter,
  ) {
    this.effects = layers.map(() => undefined);
    rules.steps.length = 0;
  }

  /** `values` lists those of each variable. Nothing if the automaton would be too large. */
  static of(
    variables: Int32Array,
    values: readonly (readonly number[])[],
    layout: CounterLayout,
    shared: Layers,
    meter: Meter,
  ): UnfoldedRow | undefined {
    for (const longest of LONGEST_SHORT) {
      const rules = new RowRules(layout, shared, meter, variables, values, Math.min(longest, variables.length - 1));
      const layers: Layer[] = [];
      for (const step of rules.steps) {
        const layer = shared.layerOf(layers.at(-1)?.after ?? shared.start, step);
        if (!layer) break;
        layers.push(layer);
      }
      if (layers.length === variables.length) return new UnfoldedRow(variables, layers, rules, layout, meter);
    }
    return undefined;
  }

  effectsAt(cell: number): Effects {
    return this.effects[cell] ?? (this.effects[cell] = this.findEffects(cell));
  }

  private findEffects(cell: number): Effects {
    const { rules } = this;
    const { outcomes } = this.layers[cell];
    const byNode = new Map([[this.variables[cell], outcomes.map(({ results }) => results[0])]]);
    outcomes.forEach(({ results }, outcome) => {
      const add = (node: number, amount: number): void => {
        if (rules.isPricedOutside(node)) remember(byNode, node, () => outcomes.map(() => 0))[outcome] += amount;
      };
      results.forEach((value, at) => forEachEffect(this.layout, rules.results[cell][at], value, add));
    });
    this.meter.work += EFFECT_WORK * outcomes.length;
    const all = Array.from(byNode, ([node, amounts]) => ({ node, amounts }));
    return {
      own: all.filter(({ node }) => !rules.resources.has(node)),
      resources: all.filter(({ node, amounts }) => rules.resources.has(node) && amounts.every(Number.isSafeInteger)),
    };
  }
}

function forEachEffect(
  { slots, valueArcsAt, valueArcs, amounts, arcs, arcTarget, arcTable, arcScale, pool }: CounterLayout,
  node: number,
  value: number,
  visit: (counter: number, amount: number) => void,
): void {
  for (let arc = arcs[node]; arc < arcs[node + 1]; arc++) {
    if (arcTable[arc] === Table.ToOpaque) continue;
    visit(arcTarget[arc], arcScale[arc] * (arcTable[arc] === Table.Linear ? value : pool[arcTable[arc] + value]));
  }
  if (slots[node] === Table.None) return;
  for (let arc = valueArcsAt[slots[node] + value]; arc < valueArcsAt[slots[node] + value + 1]; arc++)
    visit(valueArcs[2 * arc], amounts[valueArcs[2 * arc + 1]]);
}
