import { Random, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { upTo } from '../common/grid.js';
import { auditProgramme } from './checker.js';
import { programme } from './programme.js';
import { type Conference, randomConference } from './wishes.js';

describe('the conference programme', () => {
  it('has a checker that prices each kind of wish, and finds a shared or missing place', () => {
    const conference: Conference = {
      days: 2,
      slotsPerDay: 1,
      rooms: 2,
      wishes: [
        { kind: 'apart', talk: 0, other: 1, weight: 1 },
        { kind: 'sameRoom', talk: 0, other: 1, weight: 2 },
        { kind: 'sameDay', talk: 0, other: 2, weight: 4 },
        { kind: 'before', talk: 0, other: 1, weight: 8 },
        { kind: 'notOnDay', talk: 1, day: 0, weight: 16 },
        { kind: 'largeRoom', talk: 1, smallest: 0, weight: 32 },
      ],
    };
    expect(auditProgramme(conference, [0, 1, 2, 3])).toEqual({ objective: 63, faults: [] });
    expect(auditProgramme(conference, [0, 2, 1, 3])).toEqual({ objective: 0, faults: [] });
    expect(auditProgramme(conference, [0, 2, 0, 4]).faults).toEqual([
      'talks 0 and 2 are in one room at one time',
      'talk 3 has no place',
    ]);
  });

  it.each([1, 2, 3])('costs what its checker says, before and after a search (seed %i)', async (seed) => {
    const { model, audit } = programme(randomConference(2, 3, 4, seed));
    const cells = new Random(seed).shuffle(upTo(model.variables.length));
    const start = new Map(model.variables.map((cell, talk) => [cell, cells[talk]]));
    const [before, after] = [await solve(model, { start, maxSteps: 0 }), await solve(model, { start, maxSteps: 300 })];
    for (const result of [before, after]) expect(audit?.(result)).toEqual({ objective: result.objective, faults: [] });
    expect(after.objective).toBeLessThan(before.objective);
  });
});
