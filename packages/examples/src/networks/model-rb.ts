import { costTable, Model, type Solution } from 'oneway';
import type { Audit, BuiltExample } from '../common/example.js';
import { inLines } from '../common/grid.js';
import { type BinaryConstraint, type BinaryCsp, randomCsp } from './random-csp.js';

const brokenBy = ({ constraints }: BinaryCsp, answer: readonly number[]): BinaryConstraint[] =>
  constraints.filter(({ x, y, forbidden }) => forbidden.some(([a, b]) => answer[x] === a && answer[y] === b));

/** Judges an answer, which is a value for each variable. */
function auditAnswer(csp: BinaryCsp, answer: readonly number[]): Audit {
  const outside = answer.flatMap((value, at) =>
    Number.isInteger(value) && value >= 0 && value < csp.values ? [] : [`x[${at}] cannot be ${value}`],
  );
  const broken = brokenBy(csp, answer).map(
    ({ x, y }) => `x[${x}] = ${answer[x]} with x[${y}] = ${answer[y]} is forbidden`,
  );
  return { objective: 0, faults: [...outside, ...broken] };
}

function renderAnswer(csp: BinaryCsp, answer: readonly number[]): string {
  const total = csp.constraints.length;
  const entries = answer.map((value, at) => ` x[${at}] = ${String(value).padStart(2)}`);
  return `${inLines(entries, 8)}\n\n${total - brokenBy(csp, answer).length} of ${total} constraints hold`;
}

/** A generated Model RB problem that has a solution, with the parameters of the frb benchmarks. */
export function modelRb(variables: number, seed: number): BuiltExample {
  const csp = randomCsp(variables, seed);
  const model = new Model();
  const value = model.intVars(variables, 0, csp.values - 1, 'x');
  csp.constraints.forEach(({ x, y, forbidden }, at) => {
    const entries = forbidden.map((pair) => [pair, 1] as const);
    model.require(costTable([value[x], value[y]], entries).le(0), { name: `constraint ${at} on x[${x}] and x[${y}]` });
  });

  const answerIn = (solution: Solution): number[] => value.map((x) => solution.value(x));
  return {
    model,
    render: (solution) => renderAnswer(csp, answerIn(solution)),
    audit: (solution) => auditAnswer(csp, answerIn(solution)),
  };
}
