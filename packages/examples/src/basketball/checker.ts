import type { Audit } from '../common/example.js';
import {
  BYE,
  CLEM,
  DISPLACED_SLOTS,
  DUKE,
  FEBRUARY,
  FSU,
  GT,
  LAST,
  LEVEL,
  NAMES,
  NCST,
  OFFICIAL,
  othersThan,
  type Pair,
  PERFECT_MIRROR,
  PINNED_SLOTS,
  PINNED_TEAMS,
  POPULAR,
  type Rating,
  RIVALS,
  type Season,
  SLOTS,
  stretchesOf,
  STRONG,
  SWAPPED_MIRROR,
  TEAMS,
  UMD,
  UNC,
  WAKE,
  WEEKENDS,
} from './data.js';
import { ratingOf } from './rating.js';
import type { SeasonTimetable } from './timetable.js';

/** Each fault starts with the label that Walser (1999) gives its rule in section 5.2.2. */
type Faults = Generator<string, void>;

/** Judges a timetable by the season's rules. What is not a round robin is judged no further. */
export function auditTimetable(timetable: SeasonTimetable, season: Season): Audit {
  const faults = [...roundRobinFaults(timetable)];
  return { objective: 0, faults: faults.length > 0 ? faults : [...seasonFaults(timetable, season)] };
}

function* seasonFaults(timetable: SeasonTimetable, { level, mirror }: Season): Faults {
  if (level >= LEVEL.sequences) yield* streakFaults(timetable, SLOTS, 'slots', 4);
  if (level >= LEVEL.weekendSequences) yield* streakFaults(timetable, WEEKENDS, 'weekends', 3);
  if (level >= LEVEL.mirror) {
    yield* mirror === 'swapped' ? mirrorFaults(timetable, SWAPPED_MIRROR) : distortionFaults(timetable);
  }
  if (level >= LEVEL.balance) yield* balanceFaults(timetable);
  if (level >= LEVEL.requests) {
    yield* pairingFaults(timetable);
    yield* orderFaults(timetable);
    yield* fixedSlotFaults(timetable);
  }
  yield* ratingFaults(ratingOf(timetable), level);
  if (level >= LEVEL.additions) yield* additionFaults(timetable);
}

function* roundRobinFaults(timetable: SeasonTimetable): Faults {
  for (const team of TEAMS) {
    for (const slot of SLOTS) {
      const places = timetable.placesOf(team, slot);
      const visitors = timetable.visitorsOf(team, slot).length;
      const isHome = places.includes(team);
      if (places.length !== 1) yield `R0: ${NAMES[team]} is in ${places.length} places in slot ${slot}`;
      if (isHome && visitors !== 1) yield `R0: ${NAMES[team]} is at home to ${visitors} teams in slot ${slot}`;
      if (!isHome && visitors > 0) yield `R0: ${NAMES[team]} is visited in slot ${slot}, but is not at home`;
    }
    for (const host of othersThan(team)) {
      const visits = SLOTS.filter((slot) => timetable.placesOf(team, slot).includes(host)).length;
      if (visits !== 1) yield `R0: ${NAMES[team]} visits ${NAMES[host]} ${visits} times`;
    }
  }
}

function* streakFaults(
  timetable: SeasonTimetable,
  slots: readonly number[],
  unit: string,
  mostHomesOrByes: number,
): Faults {
  const limits = [
    ['A', 2, 'away'],
    ['H', 2, 'at home'],
    ['AB', 3, 'away or idle'],
    ['HB', mostHomesOrByes, 'at home or idle'],
  ] as const;
  for (const team of TEAMS) {
    const pattern = timetable.patternOf(team, slots);
    for (const [letters, most, state] of limits) {
      const start = pattern.search(`[${letters}]{${most + 1}}`);
      if (start >= 0) yield `R3: ${NAMES[team]} is ${state} for over ${most} ${unit} from slot ${slots[start]}`;
    }
  }
}

function* mirrorFaults(timetable: SeasonTimetable, mirror: readonly Pair[], teams: readonly number[] = TEAMS): Faults {
  for (const team of teams) {
    for (const [first, second] of mirror) {
      // In a round robin, a second game with the same opponent is on the other court.
      if (timetable.opponentOf(team, first) !== timetable.opponentOf(team, second)) {
        yield `R1: ${NAMES[team]}'s slot ${second} does not mirror its slot ${first}`;
      }
    }
  }
}

/** The sweepers are whoever the pinned teams play in the first displaced slot. */
function* distortionFaults(timetable: SeasonTimetable): Faults {
  const sweepers = PINNED_TEAMS.map((team) => timetable.opponentOf(team, DISPLACED_SLOTS[0]));
  if (sweepers.some((team) => team === BYE || PINNED_TEAMS.includes(team))) {
    yield `R1: Duke and UNC do not play two sweepers in slot ${DISPLACED_SLOTS[0]}`;
    return;
  }
  const excused = [...PINNED_TEAMS, ...sweepers];
  const bystanders = TEAMS.filter((team) => !excused.includes(team));
  const undisturbed = PERFECT_MIRROR.filter(([first]) => !DISPLACED_SLOTS.includes(first));
  yield* mirrorFaults(timetable, PERFECT_MIRROR, bystanders);
  yield* mirrorFaults(timetable, [...undisturbed, DISPLACED_SLOTS], excused);
  for (const slot of PINNED_SLOTS) {
    if (timetable.opponentOf(sweepers[0], slot) !== sweepers[1]) {
      yield `R1: the sweepers ${NAMES[sweepers[0]]} and ${NAMES[sweepers[1]]} do not meet in slot ${slot}`;
    }
  }
}

function* balanceFaults(timetable: SeasonTimetable): Faults {
  for (const team of TEAMS) {
    const weekends = [...timetable.patternOf(team, WEEKENDS)];
    if (timetable.patternOf(team).endsWith('AA')) yield `R2: ${NAMES[team]} ends with two away games`;
    if ([...weekends].sort().join('') !== 'AAAABHHHH') {
      yield `R4: ${NAMES[team]}'s weekends are not four at home, four away and a bye`;
    }
    if (weekends.slice(0, 5).filter((letter) => letter === 'A').length > 3) {
      yield `R5: ${NAMES[team]} is away on over three of the first five weekends`;
    }
  }
}

function* pairingFaults(timetable: SeasonTimetable): Faults {
  for (const rivals of RIVALS) {
    for (const team of rivals) {
      const opponent = timetable.opponentOf(team, LAST);
      if (![...rivals, FSU, BYE].includes(opponent)) {
        yield `R6: ${NAMES[team]} ends against ${NAMES[opponent]}, which is not its rival`;
      }
    }
  }
  for (const [first, second] of POPULAR) {
    if (!FEBRUARY.some((slot) => timetable.opponentOf(first, slot) === second)) {
      yield `R7: ${NAMES[first]} and ${NAMES[second]} do not meet in February`;
    }
  }
}

function* orderFaults(timetable: SeasonTimetable): Faults {
  for (const team of TEAMS) {
    for (const two of stretchesOf(SLOTS, 2)) {
      const hosts = two.flatMap((slot) => timetable.placesOf(team, slot)).filter((place) => place !== team);
      if (hosts.includes(DUKE) && hosts.includes(UNC)) {
        yield `R8: ${NAMES[team]} visits Duke and UNC back to back from slot ${two[0]}`;
      }
    }
    if (STRONG.includes(team)) continue;
    for (const three of stretchesOf(SLOTS, 3)) {
      if (three.every((slot) => STRONG.includes(timetable.opponentOf(team, slot)))) {
        yield `R8: ${NAMES[team]} plays three strong teams running from slot ${three[0]}`;
      }
    }
  }
}

function* fixedSlotFaults(timetable: SeasonTimetable): Faults {
  const opponents = [
    [UNC, DUKE, 11],
    [UNC, DUKE, LAST],
    [UNC, CLEM, 2],
    [DUKE, BYE, 16],
    [WAKE, BYE, 1],
  ];
  for (const [team, opponent, slot] of opponents) {
    if (timetable.opponentOf(team, slot) === opponent) continue;
    yield `R9: ${NAMES[team]} does not ${opponent === BYE ? 'have a bye' : `play ${NAMES[opponent]}`} in slot ${slot}`;
  }
  const bans = [
    [[WAKE], 'H', 17, 'is at home'],
    [[CLEM, DUKE, UMD, WAKE], 'A', LAST, 'is away'],
    [[CLEM, FSU, GT, WAKE], 'A', 1, 'is away'],
    [[FSU, NCST], 'B', LAST, 'has a bye'],
    [[UNC], 'B', 1, 'has a bye'],
  ] as const;
  for (const [teams, letter, slot, state] of bans) {
    for (const team of teams) {
      if (timetable.patternOf(team, [slot]) === letter) yield `R9: ${NAMES[team]} ${state} in slot ${slot}`;
    }
  }
}

function* ratingFaults(rating: Rating, level: number): Faults {
  const criteria = [
    [LEVEL.openings, 'O1', 'awayOpenings', 'teams open with two away games'],
    [LEVEL.television, 'O2', 'badSlots', 'February slots are bad'],
    [LEVEL.television, 'O2', 'aSlots', 'February slots are A-slots'],
    [LEVEL.runs, 'O3', 'homeRuns', 'runs of three slots have no away game'],
    [LEVEL.runs, 'O3', 'awayRuns', 'runs of three slots have no home game'],
    [LEVEL.runs, 'O3', 'weekendHomeRuns', 'runs of three weekends have no away game'],
    [LEVEL.runs, 'O3', 'weekendAwayRuns', 'runs of three weekends have no home game'],
  ] as const;
  for (const [from, label, measure, words] of criteria) {
    const isWorse = measure === 'aSlots' ? rating[measure] < OFFICIAL[measure] : rating[measure] > OFFICIAL[measure];
    if (level >= from && isWorse) {
      yield `${label}: ${rating[measure]} ${words}, against ${OFFICIAL[measure]} in the official timetable`;
    }
  }
}

function* additionFaults(timetable: SeasonTimetable): Faults {
  for (const team of TEAMS) {
    const pattern = timetable.patternOf(team);
    if (!pattern.slice(0, 3).includes('H')) yield `R10: ${NAMES[team]} has no home game in the first three slots`;
    if (!pattern.slice(-3).includes('H')) yield `R10: ${NAMES[team]} has no home game in the last three slots`;
  }
  if (!timetable.patternOf(WAKE).endsWith('AH')) yield 'R10: Wake does not end with an away game and a home game';
}
