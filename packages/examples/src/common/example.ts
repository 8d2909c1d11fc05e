import type { Model, Solution } from 'oneway';

/** What a checker makes of an answer. */
export interface Audit {
  /** The objective, worked out from the problem's data. */
  readonly objective: number;
  /** Each rule that the answer breaks, in words. */
  readonly faults: readonly string[];
}

/** A model from the catalog, with a way to read its solutions. */
export interface BuiltExample {
  readonly model: Model;
  /** Shows a solution of the model in the problem's own terms, as lines of text. */
  readonly render: (solution: Solution) => string;
  /** Judges a solution by the problem's own rules. It reads the decisions, and uses nothing else of the model. */
  readonly audit?: (solution: Solution) => Audit;
}

/** A ready-made problem. */
export interface Example {
  /** What `oneway example` calls it. */
  readonly name: string;
  /** One line on the problem and its size. */
  readonly summary: string;
  /** The seconds that `oneway example` allows by default, where it takes more than most. */
  readonly seconds?: number;
  /** Builds a new model, the same one on every call. */
  build(): BuiltExample;
}
