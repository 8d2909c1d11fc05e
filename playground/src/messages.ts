// What the page and its worker say to each other. It is all plain data, since the model lives in the worker alone.
import type { Progress, Status, StrategyName } from 'oneway';

/** The shifts of some cells of a roster, by the name of each cell's variable. */
export type Shifts = ReadonlyMap<string, string>;

export type Language = 'javascript' | 'minizinc';

export interface Job {
  /** The source of a model, or its files. Only a MiniZinc model has several. */
  readonly input: string | readonly File[];
  readonly language: Language;
  readonly options: { strategy: StrategyName; seed: number; timeLimit: number; threads: number };
  readonly pins: Shifts;
  /** The roster to re-plan from. Without it, the search starts afresh. */
  readonly previous?: Shifts;
}

export interface Roster {
  readonly type: 'roster';
  readonly people: string[];
  readonly days: string[];
  readonly shifts: string[];
  readonly cells: { name: string; shift: string; wished: boolean }[][];
}

export interface Routes {
  readonly type: 'routes';
  readonly points: [x: number, y: number][];
  readonly depot: number;
  readonly routes: { name: string; stops: number[] }[];
}

export interface Schedule {
  readonly type: 'schedule';
  readonly rows: string[];
  readonly tasks: { name: string; row: number; job: number; start: number; end: number }[];
}

export type Picture = Roster | Routes | Schedule | { readonly type: 'listing'; readonly text: string };

/** A family of constraints, or the term that the model minimises or maximises. */
export interface Rule {
  readonly name: string;
  readonly kind: 'hard' | 'soft' | 'objective';
  /** How many of its constraints do not hold. */
  readonly breaches: number;
  readonly cost: number;
}

export interface Fault {
  readonly message: string;
  /** The line of the source, counted from 1. */
  readonly line?: number;
}

/** One solution, as the page shows it. */
export interface Frame {
  readonly feasible: boolean;
  readonly objective: number;
  readonly picture: Picture;
  readonly rules: Rule[];
  /** The solution file, or why there can be none. */
  readonly file: string | Fault;
}

export type Figures = Pick<Progress, 'feasible' | 'objective' | 'bound' | 'steps' | 'seconds'>;

export type Report =
  | { readonly type: 'alive' }
  | { readonly type: 'built'; readonly variables: number; readonly constraints: number; readonly pins: Shifts }
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'frame'; readonly frame: Frame }
  | { readonly type: 'result'; readonly status: Status; readonly figures: Figures; readonly failures: string }
  | { readonly type: 'fault'; readonly fault: Fault };
