import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Arm } from './arm.js';

/** An arm that has just been improving gets up to this many times its share on top. */
const SUCCESS_BONUS = 4;
/** An arm's success fades by a factor of e while it uses this part of all the time spent so far. */
const MEMORY = 0.12;

interface Account {
  readonly arm: Arm;
  /** The time that it has had, each turn divided by its claim then. The arm that has had least goes next. */
  used: number;
  /** From 0 to 1: how recently it has improved on the best assignment. */
  success: number;
}

/** Stride scheduling (Waldspurger and Weihl, 1995) with claims that follow success. It ends when no arm is ready. */
export function* schedule(search: Search, arms: readonly Arm[]): Run {
  const { clock, best } = search;
  const spent = (): number => (clock.repeatable ? clock.work : performance.now());
  const accounts: Account[] = arms.map((arm) => ({ arm, used: 0, success: 0 }));
  let total = 0;
  try {
    for (;;) {
      const ready = accounts.filter(({ arm }) => arm.share() > 0);
      if (ready.length === 0) return;
      const account =
        ready.find(({ arm }) => arm.isOpening) ??
        ready.reduce((least, other) => (other.used < least.used ? other : least));
      // An arm that had nothing to do does not save up a claim.
      for (const other of accounts) other.used = Math.max(other.used, account.used);
      const [before, improvementsBefore, share] = [spent(), best.improvements, account.arm.share()];
      yield* account.arm.turn();
      const cost = Math.max(spent() - before, 1e-3);
      total += cost;
      account.success =
        best.improvements > improvementsBefore ? 1 : account.success * Math.exp(-cost / (MEMORY * total));
      account.used += cost / (share * (1 + SUCCESS_BONUS * account.success));
      if (search.shouldYield()) yield;
    }
  } finally {
    for (const arm of arms) arm.close();
  }
}
