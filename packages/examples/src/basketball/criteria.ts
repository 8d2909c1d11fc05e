import { type Expr, sum } from 'oneway';
import { appealOf, FEBRUARY, OFFICIAL, othersThan, SLOTS, stretchesOf, TEAMS, WEEKENDS } from './data.js';
import type { Fixtures } from './fixtures.js';

/** Is above 0 when a team has an unwanted pattern over the slots, and is never above 1. */
type Excess = (team: number, slots: readonly number[]) => Expr;

/**
 * O1: few teams open with two away games. This takes a flag for each team, where Walser (1999) has the single row
 * (5.13): that row's sum is 10 in every round robin, so it rules nothing out.
 */
export function limitAwayOpenings(x: Fixtures): void {
  const neverHomeOrBye: Excess = (team, slots) => x.homesOrByes(team, slots).times(-1).plus(1);
  limitPattern(x, 'awayOpening', [[1, 2]], neverHomeOrBye, OFFICIAL.awayOpenings);
}

/** O2: February has enough good slots. `grade[slot,g]` claims a bad slot for 0, a B-slot for 1 and an A-slot for 2. */
export function requireTelevision(x: Fixtures): void {
  const grades = FEBRUARY.map((slot) => {
    const claims = [0, 1, 2].map((grade) => x.model.boolVar(`grade[${slot},${grade}]`));
    const appeal = sum(
      TEAMS.flatMap((host) =>
        othersThan(host)
          .filter((visitor) => appealOf(host, visitor, slot) > 0)
          .map((visitor) => x.at(visitor, host, slot).times(appealOf(host, visitor, slot))),
      ),
    );
    x.require('oneGrade', [slot], sum(claims).eq(1));
    for (const grade of [1, 2]) x.require('gradeLink', [slot, grade], claims[grade].times(grade).le(appeal));
    return claims;
  });
  x.require('aSlots', [], sum(grades.map((claims) => claims[2])).ge(OFFICIAL.aSlots));
  x.require('badSlots', [], sum(grades.map((claims) => claims[0])).le(OFFICIAL.badSlots));
}

/** O3: few runs of three slots without an away game, or without a home game. */
export function limitRuns(x: Fixtures): void {
  const neverAway: Excess = (team, slots) => x.homesOrByes(team, slots).minus(2);
  const neverHome: Excess = (team, slots) => x.homes(team, slots).times(-1).plus(1);
  limitPattern(x, 'homeRun', stretchesOf(SLOTS, 3), neverAway, OFFICIAL.homeRuns);
  limitPattern(x, 'awayRun', stretchesOf(SLOTS, 3), neverHome, OFFICIAL.awayRuns);
  limitPattern(x, 'weekendHomeRun', stretchesOf(WEEKENDS, 3), neverAway, OFFICIAL.weekendHomeRuns);
  limitPattern(x, 'weekendAwayRun', stretchesOf(WEEKENDS, 3), neverHome, OFFICIAL.weekendAwayRuns);
}

/** Each occurrence of the pattern raises a flag `name[team,slot]`, and at most `most` flags may be up. */
function limitPattern(x: Fixtures, name: string, stretches: readonly number[][], excess: Excess, most: number): void {
  const flags = TEAMS.flatMap((team) =>
    stretches.map((slots) => {
      const flag = x.model.boolVar(`${name}[${team},${slots[0]}]`);
      x.require(`${name}Link`, [team, slots[0]], excess(team, slots).le(flag));
      return flag;
    }),
  );
  x.require(`${name}s`, [], sum(flags).le(most));
}
