import { sum } from 'oneway';
import {
  BYE,
  CLEM,
  DUKE,
  FEBRUARY,
  FSU,
  GT,
  LAST,
  NCST,
  othersThan,
  PLACES,
  POPULAR,
  RIVALS,
  SLOTS,
  stretchesOf,
  STRONG,
  TEAMS,
  UMD,
  UNC,
  WAKE,
  WEEKENDS,
} from './data.js';
import type { Fixtures } from './fixtures.js';

/** R0: every team visits every other once. */
export function requireRoundRobin(x: Fixtures): void {
  for (const team of TEAMS) {
    const others = othersThan(team);
    for (const slot of SLOTS) {
      x.require('onePlace', [team, slot], x.stays(team, PLACES, [slot]).eq(1));
      x.require('oneVisitor', [team, slot], sum(others.map((visitor) => x.at(visitor, team, slot))).le(1));
      for (const host of others) {
        x.require('hostIsHome', [team, host, slot], x.at(team, host, slot).le(x.at(host, host, slot)));
      }
    }
    for (const host of others) x.require('visitOnce', [team, host], x.stays(team, [host], SLOTS).eq(1));
  }
}

/** Counts that hold in any dense round robin. Walser (1999) finds that stating them speeds up local search. */
export function requireImpliedCounts(x: Fixtures): void {
  for (const team of TEAMS) x.require('twoByes', [team], x.byes(team, SLOTS).eq(2));
  for (const slot of SLOTS) {
    x.require('oneBye', [slot], sum(TEAMS.map((team) => x.byes(team, [slot]))).eq(1));
    x.require('fourHomes', [slot], sum(TEAMS.map((team) => x.homes(team, [slot]))).eq(4));
  }
}

/** R3, over all the slots. */
export function requireSequences(x: Fixtures): void {
  limitStreaks(x, 'streak', SLOTS, 4);
}

/** R3, over the weekends. */
export function requireWeekendSequences(x: Fixtures): void {
  limitStreaks(x, 'weekendStreak', WEEKENDS, 3);
}

function limitStreaks(x: Fixtures, family: string, slots: readonly number[], mostHomesOrByes: number): void {
  for (const team of TEAMS) {
    for (const three of stretchesOf(slots, 3)) {
      x.require(`${family}Away`, [team, three[0]], x.aways(team, three).le(2));
      x.require(`${family}Home`, [team, three[0]], x.homes(team, three).le(2));
    }
    for (const four of stretchesOf(slots, 4)) {
      x.require(`${family}AwayOrBye`, [team, four[0]], x.homes(team, four).ge(1));
    }
    for (const stretch of stretchesOf(slots, mostHomesOrByes + 1)) {
      x.require(`${family}HomeOrBye`, [team, stretch[0]], x.homesOrByes(team, stretch).le(mostHomesOrByes));
    }
  }
}

/** R2, R4 and R5: each team's share of the closing slots and of the weekends. */
export function requireBalance(x: Fixtures): void {
  for (const team of TEAMS) {
    x.require('finish', [team], x.homesOrByes(team, [LAST - 1, LAST]).ge(1));
    x.require('weekendHomes', [team], x.homes(team, WEEKENDS).eq(4));
    x.require('weekendBye', [team], x.byes(team, WEEKENDS).eq(1));
    x.require('firstWeekends', [team], x.homesOrByes(team, WEEKENDS.slice(0, 5)).ge(2));
  }
}

/** R6 to R9: the rules that name teams. */
export function requireRequests(x: Fixtures): void {
  // FSU's opponent and the bye can break up only one pair of rivals between them.
  x.require('rivals', [], sum(RIVALS.map(([first, second]) => x.meetings(first, second, [LAST]))).ge(3));
  for (const [first, second] of POPULAR) {
    x.require('popular', [first, second], x.meetings(first, second, FEBRUARY).ge(1));
  }
  requireOpponentOrder(x);
  requireFixedSlots(x);
}

function requireOpponentOrder(x: Fixtures): void {
  for (const team of TEAMS) {
    if (team === DUKE || team === UNC) continue;
    for (const two of stretchesOf(SLOTS, 2)) {
      x.require('hardTrips', [team, two[0]], x.stays(team, [DUKE, UNC], two).le(1));
    }
    if (team === WAKE) continue;
    for (const three of stretchesOf(SLOTS, 3)) {
      x.require('hardGames', [team, three[0]], sum(STRONG.map((strong) => x.meetings(team, strong, three))).le(2));
    }
  }
}

function requireFixedSlots(x: Fixtures): void {
  const fix = (team: number, place: number, slot: number, value: 0 | 1): void =>
    x.require('fixed', [team, place, slot], x.at(team, place, slot).eq(value));
  // Duke may not end away, which settles the courts of both its games with UNC.
  fix(DUKE, UNC, 11, 1);
  fix(UNC, DUKE, LAST, 1);
  fix(DUKE, DUKE, LAST, 1);
  fix(DUKE, BYE, 16, 1);
  fix(WAKE, WAKE, 17, 0);
  // Wake takes the first bye, so the teams that may not open away open at home.
  fix(WAKE, BYE, 1, 1);
  for (const team of [CLEM, FSU, GT]) fix(team, team, 1, 1);
  fix(UNC, BYE, 1, 0);
  for (const team of [FSU, NCST]) fix(team, BYE, LAST, 0);
  x.require('fixedGame', [UNC, CLEM, 2], x.meetings(UNC, CLEM, [2]).eq(1));
  for (const team of [CLEM, UMD, WAKE]) x.require('lastNotAway', [team], x.homesOrByes(team, [LAST]).eq(1));
}

/** R10: the rules that were published later. */
export function requireAdditions(x: Fixtures): void {
  for (const team of TEAMS) {
    x.require('earlyHome', [team], x.homes(team, SLOTS.slice(0, 3)).ge(1));
    x.require('lateHome', [team], x.homes(team, SLOTS.slice(-3)).ge(1));
  }
  x.require('wakeEnding', [LAST - 1], x.homesOrByes(WAKE, [LAST - 1]).eq(0));
  x.require('wakeEnding', [LAST], x.homes(WAKE, [LAST]).eq(1));
}
