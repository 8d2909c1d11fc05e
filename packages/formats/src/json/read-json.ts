import {
  type Codec,
  codecOfClass,
  InputError,
  type Interval,
  remember,
  type Settings,
  type View,
  warnOfUnknownOptions,
} from '@oneway/core';
import { libraryCodecs } from '@oneway/invariants';
import {
  asExpr,
  checkList,
  CollectionVariable,
  type Expr,
  integerRangeOf,
  IntervalVariable,
  ListVariable,
  Model,
  type NodeExpr,
  SetVariable,
  show,
  sum,
  universeOf,
  Variable,
} from '@oneway/models';
import { FormatError } from '../reading/format-error.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { DecodeError } from '../text/decode-error.js';
import { decode } from '../text/decode.js';
import { Fields, isNumbers } from './fields.js';
import { codecsByName, JSON_FORMAT, VARIABLE_TYPES } from './format-json.js';
import { checkFeature, checkVersion } from './versions.js';

/** JSON is parsed as one string, and engines hold none much longer than this. */
const LONGEST_TEXT = 500_000_000;
/** A model's JSON nests five deep. Far deeper text would only use up memory. */
const TOO_DEEP = /(?:[[{]\s*(?:"\w*"\s*:\s*)?){100}/;

type Path = (string | number)[];

/**
 * Reads a model in oneway's JSON form.
 *
 * @throws FormatError when the text is not JSON, or not a model of a version that this release knows.
 */
export async function readJson(source: Source, options: ReadOptions = {}): Promise<Model> {
  warnOfUnknownOptions('readJson', options, readOptions);
  const { invariants = [] } = options;
  checkList(invariants, 'the option invariants');
  const codecs = invariants.map((type, at) => {
    const codec = codecOfClass(type);
    if (codec) return codec;
    throw new InputError(`item ${at} of the option invariants is not a class with a static codec of its own`);
  });
  const reader = new JsonReader(codecsByName(codecs));
  let text = '';
  const fault = (offset: number, cause: string): FormatError =>
    new FormatError(
      options.file ?? 'input',
      (text
        .slice(0, offset)
        .trimEnd()
        .match(/\r\n?|\n/g)?.length ?? 0) + 1,
      cause,
    );
  try {
    for await (const block of decode(source, { keepsAccents: true })) {
      if ((text += block.text).length > LONGEST_TEXT)
        throw new DecodeError(`JSON of more than ${LONGEST_TEXT / 1e6} MB is not supported`);
    }
  } catch (error) {
    throw error instanceof DecodeError ? fault(text.length, error.message) : error;
  }
  if (text.trim() === '') throw fault(0, 'the file is empty');
  if (TOO_DEEP.test(text)) throw fault(text.search(TOO_DEEP) + 1, 'brackets nest 100 deep');
  try {
    return reader.read(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
    const { locate } = await import('./locate.js');
    const { offset, syntax } = locate(text, reader.path);
    const place = reader.path.length > 1 ? `${reader.path[0]}[${reader.path[1]}]: ` : '';
    throw fault(
      offset + 1,
      error instanceof SyntaxError ? `this is not JSON, or is cut short: ${syntax}` : place + error.message,
    );
  }
}

class JsonReader {
  /** Where in the document it is. */
  path: Path = [];
  private readonly model = new Model();
  private readonly lists: Float64Array[] = [];
  private readonly types: string[];
  private readonly collections = new Map<number, CollectionVariable>();
  /** By their count or their shared list. */
  private readonly universes = new Map<number | Float64Array, Int32Array>();
  private version = 1;

  constructor(private readonly codecs: ReadonlyMap<string, Codec>) {
    this.types = [...VARIABLE_TYPES, ...codecs.keys()];
  }

  read(document: unknown): Model {
    const top = new Fields(document);
    top.word('format', [JSON_FORMAT]);
    this.version = checkVersion(top.number('version'));
    const each = (key: string, visit: (item: unknown) => void): void => {
      this.path = [key];
      top.list(key, key === 'nodes' ? undefined : []).forEach((item, at) => ((this.path = [key, at]), visit(item)));
    };
    const whole =
      (read: (fields: Fields) => void) =>
      (item: unknown): void => {
        const fields = new Fields(item);
        read(fields);
        fields.finish();
      };
    each('lists', (item) => this.lists.push(Float64Array.from(new Fields({ list: item }).numbers('list'))));
    each(
      'nodes',
      whole((fields) => this.addNode(fields)),
    );
    each(
      'constraints',
      whole((fields) => this.addConstraint(fields)),
    );
    each(
      'intervals',
      whole((fields) => this.addInterval(fields)),
    );
    each(
      'phases',
      whole((fields) => this.addPhase(fields)),
    );
    each(
      'objectives',
      whole((fields) => this.setObjective(fields)),
    );
    this.path = ['objective'];
    if (top.has('objective'))
      whole((fields) => this.setObjective(fields))(top.take('objective', 'an object', () => true));
    this.path = [];
    top.finish();
    return this.model;
  }

  private addNode(fields: Fields): void {
    const { model } = this;
    const name = fields.name();
    const type = fields.word('type', this.types, ', or the name of a class in the option invariants');
    const codec = this.codecs.get(type);
    if (codec) this.addInvariant(codec, fields, name);
    else if (type === 'list' || type === 'set') this.addCollection(type, fields, name);
    else if (type === 'integer' && fields.has('labels')) this.addEnum(fields, name);
    else if (type === 'integer' && fields.has('values')) model.intVarOf(fields.numbers('values'), name);
    else
      model[type === 'real' ? 'realVar' : 'intVar'](
        fields.number('lower', -Infinity),
        fields.number('upper', Infinity),
        name,
      );
  }

  private addEnum(fields: Fields, name: string | undefined): void {
    checkFeature('a label', this.version);
    this.model.enumVar(fields.list('labels') as string[], name);
  }

  private addCollection(type: 'list' | 'set', fields: Fields, given: string | undefined): void {
    checkFeature('a list or set', this.version);
    const { store } = this.model;
    const name = given ?? `collection${store.collections.length}`;
    const listed = fields.take<number | number[]>(
      'items',
      'a count, a list of items, or {"list": N}',
      (value) => typeof value === 'number' || this.isList(value),
    );
    const items = typeof listed === 'number' ? listed : this.listOf(listed);
    const universe = remember(this.universes, items, () => universeOf(items, name));
    const Type = type === 'list' ? ListVariable : SetVariable;
    const collection = store.addCollection((node) => new Type(store, node, name, universe));
    this.collections.set(collection.index, collection);
  }

  private addInterval(fields: Fields): void {
    checkFeature('an interval', this.version);
    const { store } = this.model;
    const isNode = (value: unknown): boolean => isNumbers(value) && value.length === 1;
    const variable = (
      key: string,
      least: number,
      most: number,
      [index] = fields.take<number[]>(key, '[node]', isNode),
    ): Variable => {
      const node = this.nodeAt(index);
      const range = integerRangeOf([node]);
      if (node instanceof Variable && node.integer && (!range || (range.lower >= least && range.upper <= most)))
        return node;
      throw new InputError(`"${key}" is node ${index}, but must be an integer variable from ${least} to ${most}`);
    };
    const name = fields.name() ?? `interval${store.intervals.length}`;
    const length = fields.take<number | number[]>(
      'duration',
      'a whole number from 0, or [node]',
      (value) => isNode(value) || (Number.isSafeInteger(value) && (value as number) >= 0),
    );
    store.intervals.push(
      new IntervalVariable(name, {
        start: variable('start', -Infinity, Infinity),
        duration: typeof length === 'number' ? sum([length]) : variable('duration', 0, Infinity, length),
        present: fields.has('present') ? variable('present', 0, 1) : sum([1]),
      }),
    );
  }

  private addInvariant(codec: Codec, fields: Fields, name: string | undefined): void {
    const { store } = this.model;
    const inputs = fields.list('inputs').map((input) => {
      if (Number.isFinite(input)) return input as number;
      const collection = isNumbers(input) && input.length === 1 && this.collections.get(input[0]);
      if (collection) return collection;
      const { node, scale, offset } = this.viewOf(input);
      return sum([store.nodes[node], offset], [scale, 1]);
    });
    const settings = Object.fromEntries(
      Object.entries(codec.sample ?? {}).map(([key, sample]) => [key, this.setting(fields, key, sample)]),
    );
    const operands = inputs.filter((input): input is Expr | number => !(input instanceof CollectionVariable));
    if (codec.accepts?.(inputs, settings) === false)
      throw new InputError(`these inputs and settings do not make a sound ${codec.name}`);
    const range = (): Interval | undefined => integerRangeOf(operands.map(asExpr));
    const invariant = codec.decode(inputs, settings, { pool: store.grids, range });
    // The library's invariants of lists and sets are all incremental. One of the user's need not be.
    if (operands.length < inputs.length && libraryCodecs.has(codec.name) && !invariant.proposeEdit)
      throw new InputError(`a ${codec.name} takes no list or set`);
    store.addHidden(invariant, name);
  }

  private setting(fields: Fields, key: string, sample: Settings[string]): Settings[string] {
    if (typeof sample === 'boolean')
      return fields.take<boolean>(key, 'true or false', (value) => typeof value === 'boolean');
    if (typeof sample === 'string') return fields.take<string>(key, 'a string', (value) => typeof value === 'string');
    if (typeof sample === 'number') return fields.number(key, Number.isFinite(sample) ? undefined : sample);
    const numbers = this.listOf(fields.take(key, 'a list of numbers, or {"list": N}', (value) => this.isList(value)));
    return Array.isArray(sample) ? Array.from(numbers) : numbers;
  }

  private isList(value: unknown): boolean {
    return isNumbers(value) || this.sharedIn(value) !== undefined;
  }

  private listOf(given: number[]): Float64Array {
    return this.sharedIn(given) ?? Float64Array.from(given);
  }

  private sharedIn(value: unknown): Float64Array | undefined {
    const at: unknown = Reflect.get(Object(value), 'list');
    return typeof at === 'number' ? this.lists[at] : undefined;
  }

  private addConstraint(fields: Fields): void {
    const name = fields.name();
    const constraint = this.termsOf(fields).between(
      fields.number('lower', -Infinity),
      fields.number('upper', Infinity),
    );
    if (fields.has('weight'))
      this.model.prefer(constraint, { name, weight: fields.number('weight'), rank: this.rankOf(fields) });
    else this.model.require(constraint, { name, priority: fields.number('priority', 1) });
  }

  private setObjective(fields: Fields): void {
    this.model[fields.word('sense', ['minimize', 'maximize'])](
      this.termsOf(fields).plus(fields.number('constant', 0)),
      { rank: this.rankOf(fields) },
    );
  }

  private rankOf(fields: Fields): number {
    if (fields.has('rank')) checkFeature('a rank', this.version);
    return fields.number('rank', 0);
  }

  private addPhase(fields: Fields): void {
    const views = fields.list('inputs').map((input) => this.viewOf(input));
    if (!views.every(({ scale, offset }) => scale !== 0 && Number.isInteger(scale) && Number.isInteger(offset))) {
      throw new InputError('the scales and offsets of a phase must be whole numbers');
    }
    this.model.store.phases.push({
      views,
      variable: fields.word('variable', ['first', 'fewest', 'most', 'smallest', 'largest', 'regret', 'active']),
      value: fields.word('value', ['smallest', 'largest', 'middle', 'random', 'lowerHalf', 'upperHalf']),
    });
  }

  private termsOf(fields: Fields): Expr {
    return sum(
      fields.numbers('nodes').map((node) => this.nodeAt(node)),
      fields.numbers('factors'),
    );
  }

  private viewOf(input: unknown): View {
    if (!isNumbers(input) || (input.length !== 1 && input.length !== 3)) {
      throw new InputError(`an input is a number, [node] or [node, scale, offset], not ${show(input)}`);
    }
    const [node, scale = 1, offset = 0] = input;
    return { node: this.nodeAt(node).index, scale, offset };
  }

  private nodeAt(index: number): NodeExpr {
    const node = this.model.store.nodes[index];
    if (!node) throw new InputError(`there is no node ${index} before this point`);
    if (this.collections.has(index))
      throw new InputError(`node ${index} is a list or set, and has no value as a number`);
    return node;
  }
}
