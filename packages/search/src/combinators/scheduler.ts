import { SOFT } from '@oneway/core';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Claim, type RunningMember } from './portfolio-member.js';

/** A member that has just been improving gets up to this many times its claim on top. */
const SUCCESS_BONUS = 4;
/** Once the objective is falling, this takes the place of that, for the member that lowers it fastest. */
const PACE_BONUS = 10;
/** A member's success fades by a factor of e while it uses this part of all the time spent so far. */
const MEMORY = 0.12;
/** Nobody leads until there have been this many turns per member. More tells them apart better, and later. */
const TRIAL_TURNS = 10;
/** A lead lapses once the time spent has grown by this factor, which leaves room for a run twice as long as the last. */
const LEAD_SPAN = 3;

/** What takes turns. */
export type Scheduled = Pick<RunningMember, 'claim' | 'turn' | 'close'> & {
  readonly terms: { readonly paysLate?: boolean };
};

interface Account {
  readonly member: Scheduled;
  /** The time that it has had, each turn divided by its claim then. The member that has had least goes next. */
  used: number;
  /** The claim with which it was last charged. */
  claim: number;
  /** From 0 to 1: how recently it has improved on the best assignment. */
  success: number;
  /** What it has lately taken off the best objective, and the time that it has lately had. */
  gain: number;
  time: number;
}

/** Tiny gains are easy to come by where the objective is continuous, so a bonus follows the pace of the gains. */
function bonusOf({ gain, time }: Account, all: readonly Account[]): number {
  const fastest = Math.max(...all.map((other) => (other.gain > 0 ? other.gain / other.time : 0)));
  return fastest > 0 ? PACE_BONUS * Math.sqrt(Math.max(0, gain) / time / fastest) : SUCCESS_BONUS;
}

/** What a member owes for a turn on a small claim shrinks when its claim grows, or it would never get the time that it is now due. */
function revalue(account: Account, now: number): void {
  const claim = account.member.claim();
  if (claim > account.claim)
    [account.used, account.claim] = [now + ((account.used - now) * account.claim) / claim, claim];
}

/**
 * Stride scheduling (Waldspurger and Weihl, 1995) with claims that follow success. A member that pays late *leads* while
 * the best assignment is one that it found after the trial. It ends when no member is ready.
 */
export function* schedule(search: Search, members: readonly Scheduled[]): Run {
  const { clock, best } = search;
  const spent = (): number => (clock.repeatable ? clock.work : performance.now());
  const accounts: Account[] = members.map((member) => ({
    member,
    used: 0,
    claim: Infinity,
    success: 0,
    gain: 0,
    time: 0,
  }));
  let lead: { readonly account: Account; readonly until: number } | undefined;
  try {
    for (let turns = 0, total = 0, now = 0; ; turns++) {
      const ready = accounts.filter(({ member }) => member.claim() > 0);
      if (ready.length === 0) return;
      for (const each of ready) revalue(each, now);
      const account =
        ready.find(({ member }) => member.claim() === Claim.exclusive) ??
        ready.reduce((least, other) => (other.used < least.used ? other : least));
      // A member that had nothing to do does not save up a claim.
      now = account.used;
      for (const other of accounts) other.used = Math.max(other.used, now);
      const [before, improvementsBefore, claim] = [spent(), best.improvements, account.member.claim()];
      const objective = best.feasible ? best.quality[SOFT] : NaN;
      yield* account.member.turn();
      const cost = Math.max(spent() - before, 1e-3);
      total += cost;
      const fading = Math.exp(-cost / (MEMORY * total));
      account.success *= fading;
      for (const other of accounts) [other.gain, other.time] = [other.gain * fading, other.time * fading];
      account.gain += objective - best.quality[SOFT] || 0;
      account.time += cost;
      account.claim = claim;
      if (best.improvements > improvementsBefore) {
        const mayLead = account.member.terms.paysLate && turns >= TRIAL_TURNS * ready.length;
        lead = mayLead ? { account, until: LEAD_SPAN * total } : undefined;
        account.success = 1;
      }
      const isLeading = lead?.account === account && total < lead.until;
      account.used += cost / (claim * (isLeading ? Claim.dominant : 1 + bonusOf(account, accounts) * account.success));
      if (search.shouldYield()) yield;
    }
  } finally {
    for (const member of members) member.close();
  }
}
