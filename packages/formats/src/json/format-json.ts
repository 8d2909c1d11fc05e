import {
  type Codec,
  codecOf,
  InputError,
  NO_NODE,
  remember,
  type Settings,
  settingsForFile,
  SOFT,
  type View,
} from '@oneway/core';
import { ArrayPool, libraryCodecs } from '@oneway/invariants';
import { type Expr, type Model, rangeOf, Variable } from '@oneway/models';
import { versionFor } from './versions.js';

export const JSON_FORMAT = 'oneway';

/** A list of more numbers than this is written once, under `lists`, however many nodes have it. */
const LONGEST_INLINE = 16;

/** JSON has no infinity, so an infinite limit is left out. */
const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);
const inputOf = ({ node, scale, offset }: View): unknown =>
  node === NO_NODE ? offset : scale === 1 && offset === 0 ? [node] : [node, scale, offset];

/** The types of the nodes that are variables. */
export const VARIABLE_TYPES = ['integer', 'real', 'list', 'set'];

/** The library's codecs and the given ones. A name in a file must mean one thing. */
export function codecsByName(codecs: readonly Codec[]): Map<string, Codec> {
  const byName = new Map(libraryCodecs);
  for (const codec of codecs) {
    if ((byName.get(codec.name) ?? codec) !== codec || VARIABLE_TYPES.includes(codec.name))
      throw new InputError(`the name "${codec.name}" of a codec is taken; give your codec another`);
    byName.set(codec.name, codec);
  }
  return byName;
}

/** The text of a model's JSON form, in pieces, with an item to a line. */
export function* jsonPieces(model: Model): Generator<string, void> {
  const { store } = model;
  const { problem, priorities } = store.snapshot();
  const { domains, rows, definitions, phases = [], collections = [] } = problem;
  const codecs = definitions.map(({ invariant, name }) => {
    const codec = codecOf(invariant);
    if (codec) return codec;
    throw new InputError(`JSON cannot hold the invariant "${name}", which runs code of your own and has no codec`);
  });
  codecsByName(codecs);
  const [pool, lists] = [new ArrayPool(), new Map<Float64Array, number>()];
  const settingOf = (value: Settings[string]): unknown => {
    if (typeof value !== 'object') return typeof value === 'number' ? finite(value) : value;
    if (value.length <= LONGEST_INLINE) return Array.from(value);
    const numbers = value instanceof Float64Array ? value : Float64Array.from(value);
    const list = lists.has(numbers) ? numbers : pool.intern(numbers);
    if (!lists.has(list)) lists.set(list, lists.size);
    return { list: lists.get(list) };
  };
  const definitionOf = new Map(definitions.map((definition) => [definition.node, definition]));
  const collectionOf = new Map(collections.map((collection) => [collection.node, collection]));
  const universes = new Map<Int32Array, unknown>();
  const itemsOf = (universe: Int32Array): unknown =>
    remember(universes, universe, () =>
      universe.every((item, at) => item === at) ? universe.length : settingOf(Float64Array.from(universe)),
    );

  yield `{"format":"${JSON_FORMAT}","version":${versionFor(model)}`;
  yield* section('nodes', store.nodes.length, (node) => {
    const { name } = store.nodes[node];
    const definition = definitionOf.get(node);
    const codec = definition && codecOf(definition.invariant);
    if (definition && codec) {
      const settings = Object.entries(settingsForFile(codec, definition.invariant, name)).map(([key, value]) => [
        key,
        settingOf(value),
      ]);
      return { name, type: codec.name, inputs: definition.inputs.map(inputOf), ...Object.fromEntries(settings) };
    }
    const collection = collectionOf.get(node);
    if (collection) return { name, type: collection.isOrdered ? 'list' : 'set', items: itemsOf(collection.universe) };
    const { labels } = store.nodes[node];
    if (labels) return { name, type: 'integer', labels };
    const values = domains.listed.get(node);
    const type = domains.integer[node] === 1 ? 'integer' : 'real';
    return values
      ? { name, type, values: Array.from(values) }
      : { name, type, lower: finite(domains.lower[node]), upper: finite(domains.upper[node]) };
  });
  yield* section('constraints', rows.count, (row) => {
    const [start, end] = [rows.start[row], rows.start[row + 1]];
    return {
      name: store.rowNames[row],
      nodes: Array.from(rows.target.subarray(start, end)),
      factors: Array.from(rows.coefficient.subarray(start, end)),
      lower: finite(rows.lower[row]),
      upper: finite(rows.upper[row]),
      ...(rows.level[row] === SOFT
        ? { weight: rows.price[row], rank: store.objectives.rankOf(row) || undefined }
        : { priority: priorities[rows.level[row]] }),
    };
  });
  if (model.intervals.length > 0)
    yield* section('intervals', model.intervals.length, (at) => {
      const { name, start, duration, present, isOptional } = model.intervals[at];
      const partOf = (part: Expr): unknown => (part instanceof Variable ? [part.index] : rangeOf(part).lower);
      return {
        name,
        start: partOf(start),
        duration: partOf(duration),
        present: isOptional ? partOf(present) : undefined,
      };
    });
  yield* objectivePieces(model);
  const shared = [...lists.keys()];
  if (shared.length > 0) yield* section('lists', shared.length, (at) => Array.from(shared[at]));
  if (phases.length > 0)
    yield* section('phases', phases.length, (at) => ({
      inputs: phases[at].views.map(inputOf),
      variable: phases[at].variable,
      value: phases[at].value,
    }));
  yield '}\n';
}

function* objectivePieces({ store: { objectives } }: Model): Generator<string, void> {
  const fieldsOf = ({ form: { nodes, coefficients: factors, constant }, sign }: typeof objectives.first): object => ({
    sense: sign > 0 ? 'minimize' : 'maximize',
    nodes,
    factors,
    constant,
  });
  const goals = [...objectives.goals].sort(([a], [b]) => b - a);
  if (!objectives.isRanked) yield `,\n"objective":${JSON.stringify(fieldsOf(objectives.first))}`;
  else yield* section('objectives', goals.length, (at) => ({ rank: goals[at][0], ...fieldsOf(goals[at][1]) }));
}

function* section(key: string, count: number, itemAt: (at: number) => unknown): Generator<string, void> {
  yield `,\n"${key}":[`;
  for (let at = 0; at < count; at++) yield `${at > 0 ? ',' : ''}\n${JSON.stringify(itemAt(at))}`;
  yield '\n]';
}

/**
 * A model in oneway's own JSON form, which keeps its invariants, names, priorities and weights.
 *
 * @throws InputError when the model has an invariant without a codec.
 */
export function formatJson(model: Model): string {
  return [...jsonPieces(model)].join('');
}
