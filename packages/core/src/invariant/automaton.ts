/** A finite automaton, which may be nondeterministic. States are any numbers or strings. */
export interface Automaton<Value = number> {
  /** The state before the first value. */
  readonly start: number | string;
  /** The states in which a sequence may end. */
  readonly accepting: readonly (number | string)[];
  /** Each step that is allowed: from a state, on a value, to a state. */
  readonly transitions: readonly (readonly [from: number | string, value: Value, to: number | string])[];
}
