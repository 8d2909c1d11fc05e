import { assignment, randomWorkload } from './classics/assignment.js';
import { basketballExamples } from './basketball/index.js';
import { cars, randomOrders } from './classics/cars.js';
import { colouring, randomGraph } from './classics/colouring.js';
import { coverageExamples } from './coverage/index.js';
import { deliveries } from './deliveries/model.js';
import { randomDay } from './deliveries/day.js';
import type { Example } from './common/example.js';
import { ft10, jobShop } from './classics/job-shop.js';
import { modelRb, networkExamples } from './networks/index.js';
import { nurses, randomWard } from './classics/nurses.js';
import { partyExamples } from './party/index.js';
import { productionExamples } from './production/index.js';
import { programme } from './programme/programme.js';
import { randomConference } from './programme/wishes.js';
import { queens } from './classics/queens.js';
import { roster } from './roster/roster.js';
import { salesman } from './classics/salesman.js';
import { randomDistances } from './classics/sites.js';
import { randomSites, warehouses } from './classics/warehouses.js';
import { workshop } from './workshop/model.js';
import { randomWorkshop } from './workshop/orders.js';

export type { Audit, BuiltExample, Example } from './common/example.js';

/** The catalog's models, and its generators of data, for other sizes. */
export const problems = {
  assignment,
  cars,
  colouring,
  deliveries,
  ft10,
  jobShop,
  modelRb,
  nurses,
  programme,
  queens,
  randomConference,
  randomDay,
  randomDistances,
  randomGraph,
  randomOrders,
  randomSites,
  randomWard,
  randomWorkload,
  randomWorkshop,
  salesman,
  warehouses,
  workshop,
};

/** The ready-made problems, which `oneway example` lists and solves. */
export const catalog: readonly Example[] = [
  roster,
  { name: 'queens', summary: '1,000 queens, none attacking another', build: () => queens(1000) },
  {
    name: 'colouring',
    summary: 'The fewest colours for a generated graph of 200 vertices',
    build: () => colouring(randomGraph(200, 0.2)),
  },
  {
    name: 'nurses',
    summary: 'Four weeks for 50 nurses, with shift rules as an automaton',
    build: () => nurses(randomWard(50, 28)),
  },
  {
    name: 'cars',
    summary: 'The order of 200 generated cars on an assembly line',
    build: () => cars(randomOrders(200)),
  },
  {
    name: 'warehouses',
    summary: 'Which of 20 generated sites should supply 100 stores',
    build: () => warehouses(randomSites(100, 20)),
  },
  { name: 'job-shop', summary: 'The ft10 job shop: ten jobs on ten machines', build: () => jobShop(ft10) },
  {
    name: 'workshop',
    summary: '30 generated orders on 8 machines, with a choice of machines, setups, maintenance and due dates',
    build: () => workshop(randomWorkshop(30)),
  },
  {
    name: 'salesman',
    summary: 'The shortest tour of 200 generated cities',
    build: () => salesman(randomDistances(200)),
  },
  {
    name: 'deliveries',
    summary: 'Routes for 12 vans of two sizes to 150 generated customers, with time windows and a courier',
    build: () => deliveries(randomDay(150, 12)),
  },
  {
    name: 'assignment',
    summary: '100 generated jobs for 10 agents of limited capacity',
    build: () => assignment(randomWorkload(100, 10)),
  },
  {
    name: 'programme',
    summary: 'Slots and rooms for the 120 talks of a generated conference, with 650 wishes',
    build: () => programme(randomConference(4, 5, 6)),
  },
  ...partyExamples,
  ...basketballExamples,
  ...coverageExamples,
  ...productionExamples,
  ...networkExamples,
];
