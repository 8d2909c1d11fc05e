import { existsSync } from 'node:fs';
import { benchComposition, benchMemory } from './composition.js';
import { benchConflicts } from './conflicts.js';
import { benchResponse, benchThreads } from './embedding.js';
import { RUN_ONE, runOne } from './instances/contender.js';
import { benchFolder } from './instances/folder.js';
import { benchCatalog } from './invariants/catalog.js';
import { benchScaling } from './invariants/scaling.js';
import { benchChain, benchDeadlines } from './limits.js';
import { benchLoading, LOAD_ONE, loadOne } from './loading.js';
import { benchFlatZinc } from './flatzinc.js';
import { benchMoveRates } from './natural/move-rates.js';
import { benchOneLiners } from './natural/one-liners.js';
import { benchSetUp, SET_UP_ONE, setUpOne } from './natural/set-up.js';
import { benchFrequencies, benchModelRb } from './networks/main.js';
import { machine, recordSuite } from './page/records.js';
import { benchProbes } from './probes.js';
import { benchRoutes, ROUTE_ONE, routeOne } from './routes.js';
import { benchSchedules, SCHEDULE_ONE, scheduleOne } from './schedules.js';
import { benchDueDates } from './due-dates.js';
import { benchStudies } from './studies/main.js';

/** A suite that is named first takes the arguments after its name, if it has any and they begin with a number. */
const suites = new Map<string, (...args: string[]) => void | Promise<void>>([
  ['probes', benchProbes],
  ['composition', benchComposition],
  ['memory', benchMemory],
  ['loading', benchLoading],
  ['chain', benchChain],
  ['deadlines', benchDeadlines],
  ['response', benchResponse],
  ['threads', benchThreads],
  ['scaling', benchScaling],
  ['catalog', benchCatalog],
  ['flatzinc', benchFlatZinc],
  ['moves', benchMoveRates],
  ['set-up', benchSetUp],
  ['one-liners', benchOneLiners],
  ['routes', benchRoutes],
  ['conflicts', benchConflicts],
  ['due-dates', benchDueDates],
  ['schedules', benchSchedules],
]);

/** These take many minutes, and run only when they are named. Some take a folder of public instances. */
const longSuites = new Map<string, (folder?: string) => Promise<void>>([
  ['studies', benchStudies],
  ['frequencies', benchFrequencies],
  ['model-rb', benchModelRb],
]);

const RECORD = '--record';

async function main(given: readonly string[]): Promise<void> {
  const args = given.filter((argument) => argument !== RECORD);
  const run = async (name: string, ...rest: string[]): Promise<void> => {
    await (suites.get(name) ?? longSuites.get(name))?.(...rest);
    if (given.includes(RECORD)) recordSuite(name, rest);
  };
  // The page needs Prettier, which would weigh on the suites that measure memory.
  if (args[0] === 'page') return (await import('./page/render.js')).writePage();
  if (args[0] === LOAD_ONE) return loadOne(args.slice(1));
  if (args[0] === ROUTE_ONE) return routeOne(args.slice(1));
  if (args[0] === SCHEDULE_ONE) return scheduleOne(args.slice(1));
  if (args[0] === RUN_ONE) return runOne(args.slice(1));
  if (args[0] === SET_UP_ONE) return setUpOne(args.slice(1));
  if (suites.has(args[0]) && /^[\d.]/.test(args[1] ?? '')) return run(args[0], ...args.slice(1));
  if (longSuites.has(args[0])) return run(args[0], ...args.slice(1));
  if (args.length > 0 && !suites.has(args[0]) && existsSync(args[0])) return benchFolder(given);
  const unknown = args.find((name) => !suites.has(name));
  if (unknown !== undefined) {
    console.error(
      `"${unknown}" is neither a folder nor one of the suites ${[...suites.keys(), ...longSuites.keys()].join(', ')}`,
    );
    process.exitCode = 2;
    return;
  }
  console.log(machine());
  for (const name of suites.keys()) if (args.length === 0 || args.includes(name)) await run(name);
}

await main(process.argv.slice(2));
