import { asExpr } from '@oneway/models';
import { type FlatConstraint, type FlatModel, type FlatVariable, isVariable, type Scalar } from '../flat-model.js';
import { operation } from '../forms.js';
import { switchesOf } from '../globals.js';
import { Ranges } from '../ranges.js';
import { withRulesOnPresent } from './present-rules.js';
import { like } from './proposal.js';
import { addVariable, Readers } from './readers.js';

/** MiniZinc's form of a `var opt int`: a variable that `link` holds at 0 while a boolean is false. */
interface Optional {
  readonly whole: FlatVariable;
  readonly present: FlatVariable;
  readonly link: FlatConstraint;
  /** Whether it is 0 only when it is absent. */
  readonly excludesZero: boolean;
}

/**
 * Splits each optional start of a task into a presence and a value that is free while the task is absent, as an interval has
 * them. The file's variable becomes their product, which only the constraints that read an absent value still need. Other optional
 * values that come and go with the task are split too. Aliases must have been merged.
 */
export function recoverOptionals(flat: FlatModel, start: ReadonlyMap<FlatVariable, number>): void {
  if (!flat.constraints.some((constraint) => switchesOf.has(constraint))) return;
  const guards = new Guards(new Readers(flat));
  const candidates = optionalsIn(flat, guards.readers).filter(({ whole }) => !start.has(whole));
  const isStart = ({ whole, present }: Optional): boolean =>
    guards.readers
      .of(whole)
      .some((reader) => reader.inputs.some((input, at) => input === whole && guards.isSwitchedAt(reader, at, present)));
  const starts = candidates.filter(isStart);
  const presences = new Set(starts.map(({ present }) => present));
  // A variable may look optional under several booleans. The last one counts.
  const suited = [...candidates.filter(({ present }) => presences.has(present)), ...starts];
  const optionals = [...new Map(suited.map((optional) => [optional.whole, optional])).values()];
  const links = new Set(optionals.map(({ link }) => link));
  const presenceOf = new Map<Scalar, FlatVariable>();
  const products = optionals.map((optional) => {
    const value = split(flat, optional, guards);
    presenceOf.set(value, optional.present);
    return productOf(optional, value);
  });
  const others = flat.constraints.filter((constraint) => !links.has(constraint));
  flat.constraints = [...products, ...withRulesOnPresent(others, presenceOf, guards.readers)];
}

/** The variable that a row compares with 0, if it is such a test. */
function testedIn(row: FlatConstraint, relation: 'eq' | 'ne'): FlatVariable | undefined {
  if (row.kind !== 'linear' || row.relation !== relation || row.constant !== 0 || !isVariable(row.result))
    return undefined;
  const [tested, ...others] = row.inputs.filter((input) => input !== 0);
  return others.length === 0 && tested !== undefined && isVariable(tested) && !tested.isFloat ? tested : undefined;
}

function optionalsIn({ constraints }: FlatModel, readers: Readers): Optional[] {
  const found: Optional[] = [];
  const add = (whole: FlatVariable | undefined, present: Scalar, link: FlatConstraint, excludesZero: boolean): void => {
    if (!whole || !isVariable(present) || !whole.domain.covers(0) || whole.domain.size() < 3) return;
    if (!readers.of(whole).some(({ defines }) => defines === whole)) found.push({ whole, present, link, excludesZero });
  };
  for (const link of constraints) {
    if (link.kind !== 'any' || link.result !== 1 || link.inputs.length !== 2 || link.positives === 0) continue;
    for (let at = 0; at < link.positives; at++) {
      const other = link.inputs[1 - at];
      const test = readers.of(other).find(({ result }) => result === other);
      add(test && testedIn(test, link.positives === 2 ? 'eq' : 'ne'), link.inputs[at], link, false);
    }
  }
  for (const link of constraints) add(testedIn(link, 'ne'), link.result, link, true);
  return found;
}

/** Tells where a value does not matter while a boolean is false. */
class Guards {
  constructor(readonly readers: Readers) {}

  /** For the start of a task: whether its duration, demand or presence is 0 then. */
  isSwitchedAt(constraint: FlatConstraint, at: number, present: FlatVariable): boolean {
    return (switchesOf.get(constraint)?.(at) ?? []).some((other) => this.vanishes(constraint.inputs[other], present));
  }

  /** For a comparison: whether its truth is read only beside the boolean. */
  isMoot({ kind, result }: FlatConstraint, present: FlatVariable): boolean {
    const isSettled = (reader: FlatConstraint): boolean =>
      (reader.kind === 'any' || reader.kind === 'all') &&
      reader.result !== result &&
      reader.inputs.some((input, at) => input === present && at < reader.positives === (reader.kind === 'all'));
    const others = this.readers.of(result).filter((reader) => !isSettled(reader));
    return kind === 'linear' && isVariable(result) && result.isIntroduced && result !== present && others.length === 1;
  }

  private vanishes(scalar: Scalar, present: FlatVariable): boolean {
    const isMultiple = (row: FlatConstraint): boolean =>
      row.kind === 'linear'
        ? row.relation === 'eq' &&
          row.result === 1 &&
          row.constant === 0 &&
          row.inputs.length === 2 &&
          !row.factors.includes(0)
        : row.name === 'int_times' && row.result === scalar;
    return scalar === present || this.readers.of(scalar).some((row) => row.inputs.includes(present) && isMultiple(row));
  }
}

/** Makes the value, and lets it stand in wherever the absent case does not matter. */
function split(flat: FlatModel, { whole, present, link, excludesZero }: Optional, guards: Guards): FlatVariable {
  const domain = excludesZero
    ? whole.domain.intersect(
        Ranges.ofFloats([
          [-Infinity, -1],
          [1, Infinity],
        ]),
      )
    : whole.domain;
  const value = addVariable(flat, `value of ${whole.name}`, domain, whole.line);
  [value.isKept, whole.isKept, whole.standIn] = [whole.isKept, false, value];
  for (const reader of guards.readers.of(whole)) {
    const isMoot = reader !== link && guards.isMoot(reader, present);
    reader.inputs = reader.inputs.map((input, at) =>
      input === whole && (isMoot || guards.isSwitchedAt(reader, at, present)) ? value : input,
    );
  }
  flat.translations.push((given) => {
    if (given(value) !== undefined) return [];
    const old = given(whole) ?? 0;
    return [
      [value, domain.covers(old) ? old : domain.lower],
      ...(excludesZero ? [[present, +(old !== 0)] as const] : []),
    ];
  });
  return value;
}

function productOf({ whole, present, link }: Optional, value: FlatVariable): FlatConstraint {
  const definer = operation(
    [value, present],
    whole,
    ([own, flag]) => asExpr(own).times(flag),
    () => true,
  );
  return { ...like(link, definer), defines: whole };
}
