import { InputError } from '@oneway/core';
import { show } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { growingCoolings } from '../local/annealing/coolings.js';
import { insertCheapest } from './construction.js';
import { doWithFewerRoutes } from './fewer-routes.js';
import { greedyRepair, type InsertionRule } from './insertion-rules.js';
import { draftsOf, type Plan } from './plan.js';
import { randomRemoval, relatedRemoval, type RemovalRule, routeRemoval, stringRemoval } from './removal-rules.js';
import { Rounds } from './rounds.js';

/** What `ruinAndRecreate` takes beside the limits. */
export interface RuinAndRecreateOptions extends PartOptions {
  /** The rule that takes items out, or several of which each round draws one. By default, mostly `stringRemoval()`. */
  readonly remove?: RemovalRule | readonly RemovalRule[];
  /** The rule that puts them back, or several. `greedyRepair()` by default. */
  readonly insert?: InsertionRule | readonly InsertionRule[];
}

/** The first and the last temperature, as shares of what a typical round for the worse costs. */
const HOT = 1.8;
const COLD = 0.035;
/** A cooling with fewer rounds per item than this has no time to recover from the full heat, and starts cooler. */
const AMPLE_ROUNDS = 1000;
/** The first cooling has this many rounds per item. They grow until one would take this share of the time left. */
const FIRST_ROUNDS = 3;
const SHORT_COOLING = 0.03;
/** The last cooling ends with this share of its time to spare. */
const TIME_TO_SPARE = 0.01;
/** The temperature is set once for this many rounds. */
const STAGE = 16;
/** Without a feasible plan, items are left out for this many rounds per item, and violations priced for a share of that. Both then double. */
const PATIENCE = 40;
const PRICED_SHARE = 0.25;
/** The share of the default rounds that use another rule than strings, and the longest route that they remove whole. */
const OTHER_REMOVALS = 0.06;
const LONGEST_REMOVED = 30;
/** The share of them that remove longer strings from a long route. Those cost more, and can move a whole leg of it. */
const LONG_REMOVALS = 0.15;
const LONG_STRING = 25;

/** Anneals over rounds, in coolings that grow, and fits the last to the limit. */
class Cooler {
  private readonly itemCount: number;
  private infeasibleRounds = 0;
  private patience: number;

  constructor(
    private readonly search: Search,
    private readonly rounds: Rounds,
  ) {
    this.itemCount = rounds.drafts.reduce((total, { family }) => total + family.items.length, 0);
    this.patience = PATIENCE * this.itemCount;
  }

  run(limits: PartOptions): Run {
    return growingCoolings(this.search, limits, {
      firstLength: FIRST_ROUNDS * this.itemCount,
      shortShare: SHORT_COOLING,
      timeToSpare: TIME_TO_SPARE,
      cool: (length, end) => this.cool(length, end),
    });
  }

  /** One cooling from the best plan, until a time if there is one, and else over so many rounds. */
  private *cool(length: number, end: number): Run {
    const { search, rounds } = this;
    const [began, first] = [performance.now(), rounds.count];
    const progress = (): number =>
      end < Infinity ? (performance.now() - began) / (end - began) : (rounds.count - first) / length;
    if (search.best.feasible) search.load(search.best.values);
    for (const draft of rounds.drafts) draft.refresh();
    if (rounds.costs.typical > 0) yield* doWithFewerRoutes(search, rounds, progress);
    const hot = Math.max(COLD, HOT * Math.min(1, (length / (AMPLE_ROUNDS * this.itemCount)) ** 0.25));
    const start = Math.min(progress(), 0.99);
    for (let done = start; done < 1; done = progress()) {
      const temperature = rounds.costs.typical * hot * (COLD / hot) ** ((done - start) / (1 - start));
      for (let count = 0; count < STAGE; count++) {
        if (!search.state.feasible || rounds.pricesViolations) yield* this.alternate();
        rounds.step(temperature);
        if (search.shouldYield()) yield;
      }
    }
  }

  /** Leaving items out suits limits on a route, and pricing violations suits any other rule, so the two take turns. */
  private *alternate(): Run {
    const { search, rounds } = this;
    if (search.state.feasible || ++this.infeasibleRounds > (1 + PRICED_SHARE) * this.patience) {
      rounds.pricesViolations = false;
      this.infeasibleRounds = 0;
      this.patience *= 2;
    } else if (this.infeasibleRounds > this.patience && !rounds.pricesViolations) {
      rounds.pricesViolations = true;
      yield* insertCheapest(search);
    }
  }
}

/**
 * Ruin and recreate (Schrimpf and others, 2000) for lists and sets: each round takes a few items out and puts them back, and
 * is kept or not by annealing. It first inserts the items that no collection holds. It fits its last cooling to the time
 * limit, or to `maxSteps` if that is given. Each round is a step.
 */
export function ruinAndRecreate(options: RuinAndRecreateOptions = {}): Procedure {
  const limits = limitsOf('ruinAndRecreate', options, { remove: true, insert: true });
  const remove = oneOf(options.remove ?? usualRemoval(), 'remove', 'stringRemoval()');
  const insert = oneOf(options.insert ?? greedyRepair(), 'insert', 'greedyRepair()');
  const whole = procedure(
    'ruinAndRecreate',
    function* (search) {
      const drafts = yield* draftsOf(search);
      if (drafts.length === 0) return;
      yield* insertCheapest(search, false);
      yield;
      yield* new Cooler(search, new Rounds(search, drafts, remove, insert)).run(limits);
    },
    limits,
  );
  return { ...whole, makesStart: true };
}

function usualRemoval(): RemovalRule {
  const [strings, route] = [stringRemoval(), routeRemoval()];
  const longStrings = stringRemoval({ count: LONG_STRING });
  const others = [randomRemoval({ count: 4 }), relatedRemoval(), route];
  return (plan, seed) => {
    const size = plan.family.holderOf(seed)?.size ?? 0;
    if (size >= LONG_STRING && plan.random.chance(LONG_REMOVALS)) return longStrings(plan, seed);
    const rule = plan.random.chance(OTHER_REMOVALS) ? others[plan.random.below(others.length)] : strings;
    return (rule === route && size > LONGEST_REMOVED ? strings : rule)(plan, seed);
  };
}

type Rule<Given, Returned> = (plan: Plan, given: Given) => Returned;

function oneOf<Given, Returned>(
  given: Rule<Given, Returned> | readonly Rule<Given, Returned>[],
  option: string,
  example: string,
): Rule<Given, Returned> {
  const rules = [given].flat();
  if (rules.length === 0 || rules.some((rule) => typeof rule !== 'function'))
    throw new InputError(
      `ruinAndRecreate: ${option} is ${show(given)}, but must be a rule such as ${example}, or a list of some`,
    );
  return rules.length === 1 ? rules[0] : (plan, own) => rules[plan.random.below(rules.length)](plan, own);
}
