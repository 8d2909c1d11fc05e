import { markdownTable } from '../report.js';

/** What a solver printed last, and whether it proved that the best. A solution of a satisfaction problem is 0. */
export interface Answer {
  readonly objective: number | null;
  readonly proved: boolean;
}

/** One instance of a problem of the MiniZinc Challenge. */
export interface ChallengeProblem {
  readonly name: string;
  readonly goal: 'min' | 'max' | 'sat';
  readonly chuffed: Answer;
  /** The answers of oneway, by seed. */
  readonly runs: readonly Answer[];
}

const GOALS = { min: 'minimise', max: 'maximise', sat: 'satisfy' };

function costOf({ objective }: Answer, goal: ChallengeProblem['goal']): number {
  return objective === null ? Infinity : goal === 'max' ? -objective : objective;
}

/** The middle run by its objective, and then by its proof. Of two, it is the worse. */
function medianAnswer({ runs, goal }: ChallengeProblem): Answer {
  return runs.toSorted((a, b) => costOf(a, goal) - costOf(b, goal) || +b.proved - +a.proved)[runs.length >> 1];
}

function shown({ objective, proved }: Answer, goal: ChallengeProblem['goal']): string {
  if (objective === null) return 'no solution';
  return goal === 'sat' ? 'solved' : `${objective.toLocaleString('en-US')}${proved ? ' (proved)' : ''}`;
}

/** A sentence on how the median runs compare with Chuffed, and the table behind it. */
export function challengeSection(problems: readonly ChallengeProblem[]): string {
  const count = (holds: (ours: number, theirs: number) => boolean): number =>
    problems.filter((each) => holds(costOf(medianAnswer(each), each.goal), costOf(each.chuffed, each.goal))).length;
  const summary =
    `oneway solves ${count((ours) => ours < Infinity)} of the ${problems.length}, and Chuffed ${count((_, theirs) => theirs < Infinity)}. ` +
    `oneway has the better answer on ${count((ours, theirs) => ours < theirs)}, and Chuffed on ${count((ours, theirs) => ours > theirs)}.`;
  const rows = problems.map((each) => [
    each.name,
    GOALS[each.goal],
    shown(medianAnswer(each), each.goal),
    shown(each.chuffed, each.goal),
  ]);
  return `${summary}\n\n${markdownTable(['problem', 'goal', 'oneway', 'Chuffed'], rows)}`;
}
