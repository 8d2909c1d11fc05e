import { sum } from 'oneway';
import {
  BYE,
  DISPLACED_SLOTS,
  othersThan,
  type Pair,
  PERFECT_MIRROR,
  PINNED_SLOTS,
  PINNED_TEAMS,
  SWAPPED_MIRROR,
  TEAMS,
} from './data.js';
import type { Fixtures } from './fixtures.js';

/** R1, by a mirror in which whole slots have changed places to suit the pinned games. */
export function requireSwappedMirror(x: Fixtures): void {
  for (const slots of SWAPPED_MIRROR) {
    mirrorGames(x, slots);
    mirrorByes(x, slots);
  }
}

/**
 * R1, by minimal distortion (Walser 1999, section 5.2.7). Two sweepers, which the search chooses, meet when the pinned
 * teams do, and play the pinned teams in the displaced slots. Every other game keeps to the perfect mirror.
 */
export function requireDistortedMirror(x: Fixtures): void {
  const candidates = TEAMS.filter((team) => !PINNED_TEAMS.includes(team));
  const sweeper = Object.fromEntries(candidates.map((team) => [team, x.model.boolVar(`sweeper[${team}]`)]));
  x.require('twoSweepers', [], sum(Object.values(sweeper)).eq(2));
  for (const slots of PERFECT_MIRROR) {
    if (!DISPLACED_SLOTS.includes(slots[0])) mirrorGames(x, slots);
    mirrorByes(x, slots);
  }
  for (const team of candidates) {
    for (const slot of DISPLACED_SLOTS) {
      const games = sum(PINNED_TEAMS.map((pinned) => x.meetings(team, pinned, [slot])));
      x.require('sweeperMeetsPinned', [team, slot], games.ge(sweeper[team]));
    }
    for (const other of candidates.filter((candidate) => candidate !== team)) {
      const sweepers = sweeper[team].plus(sweeper[other]);
      DISPLACED_SLOTS.forEach((slot, at) => {
        const pinned = PINNED_SLOTS[at];
        const returnedOrExcused = x.at(other, team, pinned).plus(sweepers);
        x.require('mirrorUnlessSweeper', [team, other, slot], x.at(team, other, slot).le(returnedOrExcused));
        if (team < other) {
          x.require('sweepersMeet', [team, other, pinned], sweepers.minus(x.meetings(team, other, [pinned])).le(1));
        }
      });
    }
  }
}

function mirrorGames(x: Fixtures, [first, second]: Pair): void {
  for (const team of TEAMS) {
    for (const host of othersThan(team)) {
      x.require('mirrorGame', [team, host, first], x.at(team, host, first).le(x.at(host, team, second)));
    }
  }
}

function mirrorByes(x: Fixtures, [first, second]: Pair): void {
  for (const team of TEAMS) x.require('mirrorBye', [team, first], x.at(team, BYE, first).le(x.at(team, BYE, second)));
}
