import type { Example } from '../common/example.js';
import { randomConference } from './conference.js';
import { courses } from './courses.js';
import { radar } from './radar.js';
import { reviewers } from './reviewers.js';
import { randomSemester } from './semester.js';
import { randomTerritory } from './territory.js';

/** The covering and assignment studies of Walser (1999), as linear 0-1 models with soft rows. */
export const coverageExamples: readonly Example[] = [
  {
    name: 'radar-100',
    summary: 'Radar cover of a generated map of 100 cells by 22 stations',
    build: () => radar(randomTerritory(10, 10)),
  },
  {
    name: 'radar-200',
    summary: 'Radar cover of a generated map of 200 cells by 44 stations',
    build: () => radar(randomTerritory(20, 10)),
  },
  {
    name: 'radar-900',
    summary: 'Radar cover of a generated map of 900 cells by 200 stations',
    build: () => radar(randomTerritory(30, 30)),
  },
  {
    name: 'radar',
    summary: 'Radar cover of a generated map of 2,100 cells by 467 stations',
    build: () => radar(randomTerritory(50, 42)),
  },
  {
    name: 'courses',
    summary: 'Places in 30 courses for 500 generated students, by their timetables',
    build: () => courses(randomSemester(500)),
  },
  {
    name: 'reviewers',
    summary: '132 papers for 26 reviewers, by their generated bids',
    build: () => reviewers(randomConference()),
  },
];
