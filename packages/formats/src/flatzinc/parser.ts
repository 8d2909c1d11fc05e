import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import { addConstraint } from './builtins.js';
import {
  type Annotation,
  type Argument,
  type FlatModel,
  type FlatSet,
  FlatVariable,
  isVariable,
  type Output,
  type Scalar,
} from './flat-model.js';
import { Ranges } from './ranges.js';
import { Scanner, UNFINISHED } from './scanner.js';
import { addSetConstraint, SetWriter } from './set-builtins.js';

/** Annotations are the only thing that nests, and real ones do so a few deep. */
const DEEPEST_NESTING = 200;
const NO_ANNOTATIONS: readonly Annotation[] = [];
const STRING: Annotation = { name: 'string', args: [] };

interface Type {
  readonly isVariable: boolean;
  readonly base: Output['type'];
  readonly domain: Ranges;
}

/** Reads the items of a FlatZinc file, from pieces of text that may end anywhere between two lines. */
export class Parser {
  private readonly flat: FlatModel = { variables: [], constraints: [], outputs: [], translations: [] };
  readonly scanner = new Scanner();
  /** The start of an item whose end has not come yet. */
  private rest = '';
  private readonly names = new Map<string, Argument>([
    ['true', 1],
    ['false', 0],
  ]);

  get isInsideItem(): boolean {
    return /^\s*[^\s%]/m.test(this.rest);
  }

  /** Lets go of what only reading needs. */
  close(): FlatModel {
    this.names.clear();
    return this.flat;
  }

  read(text: string): void {
    const { scanner } = this;
    this.rest += text;
    if (!text.includes(';')) return;
    [scanner.text, scanner.at, this.rest] = [this.rest, 0, ''];
    while (!Number.isNaN(scanner.peek())) {
      const { at, line } = scanner;
      try {
        this.item(line);
      } catch (error) {
        if (error !== UNFINISHED) throw error;
        [this.rest, scanner.line] = [scanner.text.slice(at), line];
        return;
      }
    }
  }

  /** An item takes effect only once its semicolon has been read. */
  private item(line: number): void {
    const { scanner } = this;
    const start = scanner.at;
    const keyword = scanner.isAtWord() ? scanner.word() : '';
    if (this.flat.goal) throw new InputError('the solve item must be the last');
    if (keyword === 'constraint') return this.constraint(line);
    if (keyword === 'solve') return this.goal(line);
    if (keyword !== 'predicate') return ((scanner.at = start), this.declaration(line));
    while (!scanner.takes(';')) if (scanner.at++ >= scanner.text.length) throw UNFINISHED;
  }

  private constraint(line: number): void {
    const { scanner } = this;
    const name = scanner.word();
    scanner.expect('(');
    const args = this.list(')', 0, false);
    const [defines] = this.annotations().find((each) => each.name === 'defines_var')?.args ?? [];
    scanner.expect(';');
    if (addSetConstraint(this.flat, name, args, line)) return;
    addConstraint(this.flat, name, args, defines !== undefined && isVariable(defines) ? defines : undefined, line);
  }

  private goal(line: number): void {
    const { scanner } = this;
    const search = this.annotations();
    const sense = scanner.word();
    if (sense !== 'satisfy' && sense !== 'minimize' && sense !== 'maximize') {
      throw new InputError(`expected satisfy, minimize or maximize, but found ${quote(sense)}`);
    }
    const objective = sense === 'satisfy' ? 0 : asScalar(this.value(0, false), 'the objective');
    scanner.expect(';');
    this.flat.goal = { sense, objective, search, line };
  }

  private declaration(line: number): void {
    const { scanner } = this;
    const length = this.arrayLength();
    const type = this.type();
    scanner.expect(':');
    const name = scanner.word();
    const annotations = this.annotations();
    const given = scanner.takes('=') ? this.value(0, false) : undefined;
    scanner.expect(';');
    if (given === undefined && (!type.isVariable || length !== undefined))
      throw new InputError(`${quote(name)} has no value`);
    if (length !== undefined && (!Array.isArray(given) || given.length !== length)) {
      throw new InputError(`${quote(name)} must be given an array of ${length}`);
    }
    const declared =
      type.isVariable && length === undefined ? this.variable(name, type, annotations, given, line) : (given ?? 0);
    if (this.names.size === this.names.set(name, declared).size)
      throw new InputError(`${quote(name)} is declared twice`);
    if (type.isVariable && Array.isArray(declared) && type.domain !== Ranges.all && type.base !== 'bool') {
      for (const item of declared as Argument[]) {
        if (type.base === 'set') addSetConstraint(this.flat, 'set_subset', [item, type.domain], line);
        else addConstraint(this.flat, 'set_in', [item, type.domain], undefined, line);
      }
    }
    const output = annotations.find((each) => each.name === 'output_var' || each.name === 'output_array');
    if (output) this.addOutput(name, type.base, declared, output, line);
  }

  private variable(
    name: string,
    { base, domain }: Type,
    annotations: readonly Annotation[],
    given: Argument | undefined,
    line: number,
  ): FlatVariable | FlatSet {
    const isIntroduced = annotations.some((each) => each.name === 'var_is_introduced');
    if (base === 'set') {
      const writer = new SetWriter(this.flat, name, line);
      if (given === undefined) return writer.declare(domain, isIntroduced);
      if (domain !== Ranges.all) addSetConstraint(this.flat, 'set_subset', [given, domain], line);
      return writer.setOf(given);
    }
    const { variables } = this.flat;
    const variable = new FlatVariable(variables.length, name, domain, base === 'float', line);
    variable.isIntroduced = isIntroduced;
    variables.push(variable);
    if (given !== undefined)
      addConstraint(this.flat, base === 'float' ? 'float_eq' : 'int_eq', [variable, given], undefined, line);
    return variable;
  }

  private addOutput(
    name: string,
    type: Output['type'],
    declared: Argument,
    { args: [indexSets] }: Annotation,
    line: number,
  ): void {
    const items: readonly Argument[] = Array.isArray(declared) ? declared : [declared];
    const sets = type === 'set' ? new SetWriter(this.flat, name, line).setsOf(items) : undefined;
    const values =
      sets?.flatMap(({ members }) => [...members.values()]) ?? items.map((item) => asScalar(item, quote(name)));
    const spell = (set: Argument): string =>
      set instanceof Ranges && set.ends.length > 0 ? `${set.lower}..${set.upper}` : '1..0';
    this.flat.outputs.push({
      name,
      type,
      values,
      elements: sets?.map(({ members }) => [...members.keys()]),
      dimensions: Array.isArray(indexSets) ? indexSets.map(spell) : undefined,
    });
  }

  private arrayLength(): number | undefined {
    const { scanner } = this;
    if (!this.takesWord('array')) return undefined;
    scanner.expect('[');
    const indices = this.value(0, false);
    scanner.expect(']');
    if (!this.takesWord('of')) throw scanner.unexpected('"of"');
    if (indices instanceof Ranges && (indices.lower === 1 || indices.size() === 0)) return indices.size();
    throw new InputError('an array’s indices must be a range from 1');
  }

  private type(): Type {
    const { scanner } = this;
    const isVariable = this.takesWord('var');
    if (this.takesWord('set')) {
      if (!this.takesWord('of')) throw scanner.unexpected('"of"');
      const domain = this.takesWord('int') ? Ranges.all : this.value(0, false);
      if (!(domain instanceof Ranges)) throw new InputError('expected a type such as set of 1..9');
      return { isVariable, base: 'set', domain };
    }
    if (this.takesWord('bool')) return { isVariable, base: 'bool', domain: Ranges.boolean };
    if (this.takesWord('int')) return { isVariable, base: 'int', domain: Ranges.all };
    if (this.takesWord('float')) return { isVariable, base: 'float', domain: Ranges.all };
    if (scanner.isAtWord()) throw scanner.unexpected('a FlatZinc item');
    const start = scanner.at;
    const domain = this.value(0, false);
    if (!(domain instanceof Ranges)) throw new InputError('expected a type such as int or 1..9');
    return { isVariable, base: this.hasFloatSince(start) ? 'float' : 'int', domain };
  }

  private hasFloatSince(start: number): boolean {
    const text = this.scanner.text.slice(start, this.scanner.at);
    return /\d\.\d|\d[eE]/.test(text) && !text.includes('0x');
  }

  private takesWord(word: string): boolean {
    const { scanner } = this;
    if (scanner.peek() !== word.charCodeAt(0)) return false;
    const start = scanner.at;
    if (scanner.word() === word) return true;
    scanner.at = start;
    return false;
  }

  private annotations(): readonly Annotation[] {
    if (!this.scanner.takes('::')) return NO_ANNOTATIONS;
    const found: Annotation[] = [];
    do found.push(this.scanner.takesString() ? STRING : this.annotation(this.scanner.word(), 0));
    while (this.scanner.takes('::'));
    return found;
  }

  private annotation(name: string, depth: number): Annotation {
    return { name, args: this.scanner.takes('(') ? this.list(')', depth + 1, true) : NO_ANNOTATIONS };
  }

  private list(close: string, depth: number, isAnnotation: boolean): Argument[] {
    const { scanner } = this;
    if (depth > DEEPEST_NESTING) throw new InputError(`brackets nest more than ${DEEPEST_NESTING} deep`);
    const items: Argument[] = [];
    while (!scanner.takes(close)) {
      items.push(this.value(depth, isAnnotation));
      if (!scanner.takes(',') && scanner.peek() !== close.charCodeAt(0)) throw scanner.unexpected(`"," or "${close}"`);
    }
    // A copy has no spare room.
    return items.slice();
  }

  private value(depth: number, isAnnotation: boolean): Argument {
    const { scanner } = this;
    if (scanner.isAtWord()) return this.named(scanner.word(), depth, isAnnotation);
    if (scanner.takes('[')) return this.list(']', depth + 1, isAnnotation);
    if (scanner.takes('{')) return this.set(depth);
    if (isAnnotation && scanner.takesString()) return STRING;
    const first = scanner.number();
    return scanner.takes('..') ? Ranges.between(first, scanner.number()) : first;
  }

  private set(depth: number): Ranges {
    const start = this.scanner.at;
    const members = this.list('}', depth + 1, false).map(asConstant);
    return this.hasFloatSince(start) ? Ranges.ofFloats(members.map((x) => [x, x])) : Ranges.of(members);
  }

  private named(name: string, depth: number, isAnnotation: boolean): Argument {
    const { scanner } = this;
    const known = this.names.get(name);
    if (isAnnotation && (known === undefined || scanner.text[scanner.at] === '(')) return this.annotation(name, depth);
    if (known === undefined) throw new InputError(`${quote(name)} is not declared`);
    if (!Array.isArray(known) || !scanner.takes('[')) return known;
    const item: Argument | undefined = known[scanner.number() - 1];
    scanner.expect(']');
    if (item === undefined) throw new InputError(`${quote(name)} has the indices 1 to ${known.length}`);
    return item;
  }
}

function asScalar(argument: Argument, what: string): Scalar {
  if (typeof argument === 'number' || isVariable(argument)) return argument;
  throw new InputError(`${what} must be a number or a variable`);
}

function asConstant(argument: Argument): number {
  if (typeof argument === 'number') return argument;
  throw new InputError('a set must be made of numbers');
}
