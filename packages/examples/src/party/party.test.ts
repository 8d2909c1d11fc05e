import { describe, expect, it } from 'vitest';
import { berthsOf, HOST_SETS, partyHostedBy } from './data.js';
import { partyExamples } from './index.js';

/** An answer to party-1: each crew's host in each period. */
const ROUTES = {
  13: [9, 8, 16, 6, 2, 7],
  14: [2, 1, 16, 9, 3, 5],
  15: [5, 9, 7, 4, 10, 8],
  17: [12, 10, 3, 1, 5, 7],
  18: [12, 7, 9, 8, 3, 1],
  19: [11, 3, 10, 12, 6, 4],
  20: [3, 10, 8, 6, 4, 9],
  21: [9, 6, 3, 11, 16, 8],
  22: [4, 3, 8, 2, 11, 16],
  23: [5, 2, 1, 8, 9, 3],
  24: [4, 16, 10, 9, 12, 11],
  25: [1, 16, 4, 12, 10, 2],
  26: [16, 7, 5, 1, 2, 9],
  27: [10, 5, 9, 16, 7, 11],
  28: [6, 12, 7, 3, 5, 4],
  29: [7, 2, 9, 10, 16, 5],
  30: [10, 7, 4, 3, 9, 5],
  31: [2, 9, 4, 10, 8, 7],
  32: [6, 4, 2, 7, 1, 8],
  33: [16, 6, 2, 8, 7, 10],
  34: [1, 6, 5, 16, 11, 12],
  35: [12, 1, 11, 6, 7, 2],
  36: [8, 12, 5, 9, 10, 1],
  37: [11, 5, 6, 7, 3, 9],
  38: [7, 8, 11, 5, 4, 10],
  39: [3, 11, 12, 4, 8, 6],
  40: [16, 4, 8, 5, 12, 3],
  41: [8, 9, 6, 11, 4, 3],
  42: [8, 4, 3, 10, 6, 12],
};

const total = (list) => list.reduce((a, b) => a + b, 0);
const { model, audit, render } = partyExamples[0].build();

/** The solution in which crews follow the routes, and `meet` says who meets. A stop may be a list of hosts. */
function solutionOf(routes) {
  const values = {};
  const crewsAt = {};
  for (const [crew, route] of Object.entries(routes)) {
    route.forEach((stop, step) => {
      for (const host of [stop].flat()) {
        const aboard = (crewsAt[`${host},${step}`] ??= []);
        values[`visit[${host},${crew},${step + 1}]`] = 1;
        for (const other of aboard) values[`meet[${other},${crew},${step + 1}]`] = 1;
        aboard.push(crew);
      }
    });
  }
  return model.evaluate(values);
}

describe('the progressive party', () => {
  it('has the berths and the guests of table 5.2', () => {
    const parties = HOST_SETS.map(partyHostedBy);
    expect(parties.map(({ hosts }) => hosts.length)).toEqual([13, 13, 13, 13, 13, 13]);
    expect(parties.map(({ hosts }) => total(hosts.map(berthsOf)))).toEqual([100, 98, 96, 98, 95, 93]);
    expect(parties.map(({ guests }) => total(guests.map(({ crew }) => crew)))).toEqual([92, 94, 92, 94, 93, 91]);
  });

  it('has the published number of variables for the real rally', () => {
    const { model } = partyExamples[1].build();
    expect([model.variables.length, model.constraintCount]).toEqual([4632, 30964]);
  });

  it('accepts and shows a sound answer', () => {
    const solution = solutionOf(ROUTES);
    expect([solution.violations, audit(solution)]).toEqual([[], { objective: 0, faults: [] }]);
    expect(render(solution).split('\n').slice(0, 2)).toEqual([
      'hosts: 1 2 3 4 5 6 7 8 9 10 11 12 16',
      'crew 13 visits:  9  8 16  6  2  7',
    ]);
  });

  it.each([
    ['crew 13 has 0 hosts in period 1', 'oneHost[13,1]', { 13: [[], 8, 16, 6, 2, 7] }],
    ['crew 13 has 2 hosts in period 1', 'oneHost[13,1]', { 13: [[9, 1], 8, 16, 6, 2, 7] }],
    ['crew 13 visits boat 9 2 times', 'visitOnce[9,13]', { 13: [9, 9, 16, 6, 2, 7] }],
    ['boat 1 holds 6, but has 10 aboard in period 1', 'capacity[1,1]', { 13: [1, 8, 16, 6, 2, 7] }],
    ['crews 13 and 21 meet 2 times', 'meetOnce[13,21]', { 13: [9, 8, 3, 6, 2, 7] }],
  ])('finds that %s', (fault, row, change) => {
    const solution = solutionOf({ ...ROUTES, ...change });
    expect(audit(solution).faults).toContain(fault);
    expect(solution.violations.map(({ name }) => name)).toContain(row);
  });

  it('is judged by the visits alone, while the model also wants each meeting declared', () => {
    const sound = solutionOf(ROUTES);
    const visits = model.variables.filter(({ name }) => name.startsWith('visit'));
    const solution = model.evaluate(visits.map((visit) => [visit, sound.value(visit)]));
    expect(audit(solution).faults).toEqual([]);
    expect(solution.violations.map(({ name }) => name)).toContain('link[9,13,21,1]');
  });
});
