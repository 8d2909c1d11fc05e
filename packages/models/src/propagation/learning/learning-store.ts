import { NO_NODE } from '@oneway/core';
import { Store } from '../store.js';
import { DECISION, LOWER } from '../trail.js';
import { ConflictAnalysis } from './conflict-analysis.js';
import { Explainer } from './explainer.js';
import { Nogoods } from './nogoods.js';
import type { Premises } from './premises.js';

/** What a search hears of the store's reasoning. */
export interface LearningListener {
  /** A fact has had a part in a dead end. */
  onFact(node: number, kind: number, value: number): void;
  /** A node is about to lose what it has learnt of its value since some decision. */
  onUndo(node: number): void;
}

/**
 * A store that learns a nogood from each dead end, and propagates those too: lazy clause generation. Its problem has no
 * soft rows, and its limit on the objective may only fall until it `unlearn`s.
 */
export class LearningStore extends Store {
  listener: LearningListener | undefined = undefined;
  /** The length of the trail before each decision. */
  readonly levelStarts: number[] = [];
  private readonly nogoods = new Nogoods(this);
  readonly explainer = new Explainer(this, this.nogoods);
  private readonly analysis = new ConflictAnalysis(
    this,
    this.explainer,
    this.nogoods.facts,
    this.levelStarts,
    (node, kind, value) => this.listener?.onFact(node, kind, value),
  );
  /** The nogoods know the trail up to here. */
  private noticed = 0;

  get level(): number {
    return this.levelStarts.length;
  }

  /** Narrows an integer at a new level, on one side or to a value. It takes the one side first where it could not deny the value. */
  decide(node: number, lower: number, upper: number): void {
    if (this.level === 0) this.explainer.premises.setRoot();
    this.levelStarts.push(this.mark);
    const isOneStep = this.takesHoles(node) || lower <= this.domains.lower[node];
    this.restrict(node, lower, isOneStep ? upper : Infinity);
  }

  backjump(level: number): void {
    if (level >= this.level) return;
    this.retreat(this.levelStarts[level]);
    this.levelStarts.length = level;
    this.limitObjective(this.cutoff);
  }

  /** Goes back to a mark at level 0, and forgets all that it has learnt, since that may rest on what came after the mark. */
  unlearn(mark: number): void {
    this.explainer.premises.lowerRoot(mark);
    this.retreat(mark);
    this.levelStarts.length = 0;
    this.nogoods.clear();
    this.limitObjective(Infinity);
  }

  /** Learns from the store's failure, or from other premises that cannot all hold, and jumps back. False if nothing is left. */
  learn(premises?: Premises): boolean {
    const lesson = this.level > 0 ? this.analysis.analyse(premises ?? this.explainer.explainFailure()) : undefined;
    if (!lesson) return false;
    this.backjump(lesson.level);
    this.nogoods.add(lesson.facts, lesson.glue);
    this.cause = DECISION;
    return true;
  }

  /** No premises yet, for a dead end that the caller has found. */
  freshPremises(): Premises {
    const { premises } = this.explainer;
    premises.size = 0;
    premises.claim(this.mark, NO_NODE, LOWER, 0);
    return premises;
  }

  /** Forgets half of the nogoods. It must be at the root, with nothing left to propagate. */
  forget(): void {
    this.nogoods.forget();
  }

  private retreat(mark: number): void {
    for (let at = this.mark - 1; at >= mark; at--)
      if (this.nodeAt(at) !== NO_NODE) this.listener?.onUndo(this.nodeAt(at));
    this.undo(mark);
    this.noticed = Math.min(this.noticed, mark);
  }

  protected override propagateLearnt(): boolean {
    if (this.noticed >= this.mark) return false;
    while (this.noticed < this.mark && !this.hasFailed) this.nogoods.notice(this.noticed++);
    return true;
  }
}
