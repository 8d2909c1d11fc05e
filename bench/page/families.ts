import type { Instance } from './records.js';

/** The families in the order of the page, each with its title. */
const TITLES = new Map([
  ['nurses', 'Nurse rosters'],
  ['courses', 'Course timetables'],
  ['cars', 'Car sequencing'],
  ['qap', 'Quadratic assignment'],
  ['colouring', 'Graph colouring'],
  ['tsp', 'Travelling salesman'],
  ['cvrp', 'Routes with capacities'],
  ['vrptw', 'Routes with time windows'],
  ['pdptw', 'Pickups and deliveries'],
  ['packing', 'Bin packing'],
  ['jobshop', 'Job shops'],
  ['flexible', 'Flexible job shops'],
  ['rcpsp', 'Project schedules'],
  ['mip', 'Integer programs'],
  ['draw', 'Mixed integer programs'],
  ['wcsp', 'Constraint networks'],
]);

const PEERS = new Map([
  ['by-hand', 'special-purpose'],
  ['cbc', 'CBC'],
  ['cp-sat', 'CP-SAT'],
  ['hgs', 'HGS'],
  ['highs', 'HiGHS'],
  ['local-mip', 'Local-MIP'],
  ['or-tools', 'OR-Tools routing'],
  ['scip', 'SCIP'],
  ['toulbar2-vns', 'toulbar2 VNS'],
]);

export const peerTitle = (peer: string): string => PEERS.get(peer) ?? peer;

/** The instances of one family, stated with one model. */
export interface Family {
  readonly key: string;
  readonly title: string;
  readonly model: string;
  /** Whether this is the family's first model, which the headline shows. */
  readonly isFirst: boolean;
  readonly peers: readonly string[];
  readonly instances: readonly Instance[];
}

export function familiesOf(all: readonly Instance[]): Family[] {
  for (const { family, name, runs } of all) {
    if (!TITLES.has(family)) throw new Error(`${name} is of the unknown family "${family}"`);
    if (!runs.every((run) => run === null || Number.isFinite(run)))
      throw new Error(`${name} has a run that is neither a number nor null`);
  }
  return [...TITLES].flatMap(([key, title]) => {
    const own = all.filter(({ family }) => family === key);
    return [...new Set(own.map(({ model }) => model))].map((model, at) => {
      const instances = own.filter((instance) => instance.model === model);
      const peers = [...new Set(instances.flatMap(({ peers }) => Object.keys(peers)))];
      return { key, title, model, isFirst: at === 0, peers, instances };
    });
  });
}
