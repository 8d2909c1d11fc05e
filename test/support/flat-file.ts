import { assignments } from './random-model.js';

const dot = (factors, xs) => xs.reduce((total, x, at) => total + factors[at] * x, 0);

/** The predicates that the tests' files use, by the FlatZinc specification. */
export const meanings = {
  int_eq: (a, b) => a === b,
  int_ne: (a, b) => a !== b,
  int_le: (a, b) => a <= b,
  int_lt: (a, b) => a < b,
  int_lin_eq: (factors, xs, c) => dot(factors, xs) === c,
  int_lin_le: (factors, xs, c) => dot(factors, xs) <= c,
  set_in: (x, range) => ((ends) => ends[0] <= x && x <= ends[1])(range.split('..').map(Number)),
  int_times: (a, b, c) => a * b === c,
  int_max: (a, b, c) => Math.max(a, b) === c,
  array_int_element: (at, xs, x) => xs[at - 1] === x,
  oneway_circuit: (next, first) =>
    new Set(next.reduce((path) => [...path, next[path.at(-1)] - first], [0]).slice(1)).size === next.length &&
    new Set(next).size === next.length,
  oneway_disjunctive: (starts, times) =>
    starts.every((a, i) =>
      starts.every((b, j) => i >= j || times[i] * times[j] === 0 || a + times[i] <= b || b + times[j] <= a),
    ),
  bool2int: (a, b) => a === b,
  bool_clause: (positive, negative) => positive.includes(1) || negative.includes(0),
  array_bool_and: (xs, b) => !xs.includes(0) === !!b,
  array_bool_or: (xs, b) => xs.includes(1) === !!b,
  array_var_int_element: (at, xs, x) => xs[at - 1] === x,
  oneway_all_different: (xs) => new Set(xs).size === xs.length,
  oneway_cardinality: (xs, cover, least, most) =>
    cover.every((value, at) => ((n) => n >= least[at] && n <= most[at])(xs.filter((x) => x === value).length)),
  oneway_if_then_else: (tests, options, x) => options[tests.indexOf(1)] === x,
  oneway_table: (xs, cells) => cells.some((_, at) => at % xs.length === 0 && xs.every((x, i) => x === cells[at + i])),
};
for (const [name, holds] of Object.entries(meanings)) {
  meanings[`${name}_reif`] = (...args) => holds(...args.slice(0, -1)) === !!args.at(-1);
  meanings[`${name}_imp`] = (...args) => holds(...args.slice(0, -1)) || !args.at(-1);
}

/** A FlatZinc file that is written call by call, and can judge values by itself. It prints all variables but those that are `given`. */
export class FlatFile {
  goal = 'satisfy';
  private readonly declarations = [];
  private readonly calls = [];
  private readonly free = new Map();
  /** By the name of a variable that the compiler would make up: its values, and the call that gives it one of them. */
  private readonly derived = new Map();

  variable(name, lower, upper) {
    this.declarations.push(`var ${lower}..${upper}: ${name} :: output_var;`);
    this.free.set(name, { lower, upper });
    return name;
  }

  /** A variable that a call defines. `argsOf` gets its name. */
  given(lower, upper, predicate, argsOf) {
    const name = `t${this.derived.size}`;
    this.declarations.push(`var ${lower}..${upper}: ${name} :: var_is_introduced;`);
    this.calls.push({ predicate, args: argsOf(name), defines: name });
    this.derived.set(name, { lower, upper, call: this.calls.at(-1) });
    return name;
  }

  truth(predicate, ...args) {
    return this.given(0, 1, `${predicate}_reif`, (name) => [...args, name]);
  }

  post(predicate, ...args) {
    this.calls.push({ predicate, args });
  }

  get text() {
    const spell = (arg) => (Array.isArray(arg) ? `[${arg.join()}]` : arg);
    const calls = this.calls.map(
      ({ predicate, args, defines }) =>
        `constraint ${predicate}(${args.map(spell).join()})${defines ? ` :: defines_var(${defines})` : ''};`,
    );
    return [...this.declarations, ...calls, `solve ${this.goal};`].join('\n');
  }

  /** Whether values of the printed variables, by name, are a solution. */
  holds(printed) {
    const values = { ...printed };
    const valueOf = (arg) => (Array.isArray(arg) ? arg.map(valueOf) : (values[arg] ?? arg));
    const isMet = ({ predicate, args }) => meanings[predicate](...valueOf(args));
    for (const [name, { lower, upper }] of this.free)
      if (!(lower <= values[name] && values[name] <= upper)) return false;
    for (const [name, { lower, upper, call }] of this.derived) {
      const picked = call.predicate.endsWith('element') && valueOf(call.args[1][valueOf(call.args[0]) - 1]);
      for (values[name] = Math.max(lower, picked || lower); values[name] < upper && !isMet(call);) values[name]++;
    }
    return this.calls.every(isMet);
  }

  /** By brute force. */
  solutions() {
    const names = [...this.free.keys()];
    const ranges = [...this.free.values()].map(({ lower, upper }) =>
      Array.from({ length: upper - lower + 1 }, (_, at) => lower + at),
    );
    return Array.from(assignments(ranges), (x) => Object.fromEntries(names.map((name, at) => [name, x[at]]))).filter(
      (x) => this.holds(x),
    );
  }
}

/** The values in a FlatZinc answer, by name. */
export const valuesIn = (answer) =>
  Object.fromEntries(Array.from(answer.matchAll(/(\w+) = (-?\d+);/g), ([, name, value]) => [name, Number(value)]));
