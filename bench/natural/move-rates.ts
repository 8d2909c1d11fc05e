import { Move, Random, SOFT, type State } from '@oneway/core';
import { CounterNetwork } from '@oneway/invariants';
import { compile, counterLayoutOf, type Model } from '@oneway/models';
import { solve } from '@oneway/search';
import { percent, printTable, race, ROUND_SECONDS, whole } from '../report.js';
import { rosterWalk } from './roster-walk.js';
import { randomHospital } from './roster.js';
import { secondsFrom } from './seconds.js';
import { timetableWalk } from './timetable-walk.js';
import { randomFaculty } from './timetable.js';
import type { Walk } from './walk.js';

const BATCH = 5000;
/** Both make this many batches before the race, which warms them up and shows that they walk the same way. */
const CHECKED_BATCHES = 40;

/** `advance` tries a batch of moves. `cost` and `made` add up over those that are accepted. */
interface Walker {
  advance(): number;
  readonly totals: { cost: number; made: number };
}

const metropolis =
  (temperature: number, random: Random) =>
  (cost: number): boolean =>
    cost <= 0 || random.float() < Math.exp(-cost / temperature);

function onNetwork(model: Model, start: Int32Array): State {
  const { problem } = model.store.snapshot();
  const building = counterLayoutOf(problem);
  let step = building.next();
  while (!step.done) step = building.next();
  const [layout, meter] = [step.value, { work: 0 }];
  const values = new Float64Array(problem.domains.lower.length);
  values.set(start);
  const networkOf = (state: State): CounterNetwork => new CounterNetwork(layout, state, meter, problem.lease);
  return compile(problem, { start: values, meter, networkOf }).state;
}

function networkWalker(walk: Walk, start: Int32Array): Walker {
  const [random, move, totals] = [new Random(1), new Move(), { cost: 0, made: 0 }];
  const [moves, accepts] = [walk.moves(start.slice(), random), metropolis(walk.temperature, random)];
  const state = onNetwork(walk.model, start);
  const advance = (): number => {
    for (let tried = 0; tried < BATCH; tried++) {
      moves.draw(move);
      if (state.weigh(move, 0) > 0 || !accepts(state.delta[SOFT])) continue;
      totals.cost += state.delta[SOFT];
      totals.made++;
      state.commit(move);
      moves.follow(move);
    }
    return BATCH;
  };
  return { advance, totals };
}

function bareWalker(walk: Walk, start: Int32Array): Walker {
  const [random, move, totals] = [new Random(1), new Move(), { cost: 0, made: 0 }];
  const [moves, accepts] = [walk.moves(start.slice(), random), metropolis(walk.temperature, random)];
  const loop = walk.bareLoop(start.slice());
  const advance = (): number => {
    for (let tried = 0; tried < BATCH; tried++) {
      moves.draw(move);
      const cost = loop.attempt(move, accepts);
      if (Number.isNaN(cost)) continue;
      totals.cost += cost;
      totals.made++;
      moves.follow(move);
    }
    return BATCH;
  };
  return { advance, totals };
}

async function feasibleStart({ name, model }: Walk): Promise<Int32Array> {
  const result = await solve(model, { target: Number.MAX_SAFE_INTEGER, maxSteps: 2e7, lp: false });
  if (!result.feasible) throw new Error(`found no feasible start for ${name}`);
  return Int32Array.from(model.variables, (variable) => result.value(variable));
}

/**
 * Moves tried per second by the counter network, beside a loop written for the problem. Both start at one feasible assignment,
 * draw the same moves, refuse those that break a hard rule, and accept the others by the rule of Metropolis.
 */
export async function benchMoveRates(secondsPerRun?: string): Promise<void> {
  const rounds = Math.ceil(secondsFrom(secondsPerRun, 3) / ROUND_SECONDS);
  const rows: string[][] = [];
  for (const walk of [rosterWalk(randomHospital(40, 84, 5)), timetableWalk(randomFaculty(110, 20))]) {
    const start = await feasibleStart(walk);
    const walkers = [networkWalker(walk, start), bareWalker(walk, start)];
    for (const walker of walkers) for (let batch = 0; batch < CHECKED_BATCHES; batch++) walker.advance();
    const [ours, theirs] = walkers.map(({ totals }) => `${totals.made} moves that cost ${totals.cost}`);
    if (ours !== theirs) throw new Error(`on ${walk.name}, the network made ${ours}, but the bare loop ${theirs}`);
    const accepted = `${((100 * walkers[0].totals.made) / (BATCH * CHECKED_BATCHES)).toFixed(1)}%`;
    const [network, bare] = await race(
      walkers.map((walker) => () => walker.advance()),
      rounds,
    );
    rows.push([walk.name, accepted, whole(network), whole(bare), percent(network / bare)]);
  }
  printTable('Moves tried per second', ['model', 'accepted', 'counter network', 'bare loop', 'compared'], rows);
}
