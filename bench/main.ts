import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { benchComposition, benchMemory } from './composition.js';
import { benchResponse, benchThreads } from './embedding.js';
import { RUN_ONE, runOne } from './instances/contender.js';
import { benchFolder } from './instances/folder.js';
import { benchCatalog } from './invariants/catalog.js';
import { benchScaling } from './invariants/scaling.js';
import { benchChain, benchDeadlines } from './limits.js';
import { benchLoading, LOAD_ONE, loadOne } from './loading.js';
import { benchFlatZinc, benchMiniZinc } from './minizinc.js';
import { benchMoveRates } from './natural/move-rates.js';
import { benchOneLiners } from './natural/one-liners.js';
import { benchSetUp, SET_UP_ONE, setUpOne } from './natural/set-up.js';
import { benchFrequencies, benchModelRb } from './networks/main.js';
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
  ['due-dates', benchDueDates],
  ['schedules', benchSchedules],
]);

/** These take many minutes, and run only when they are named. Some take a folder of public instances. */
const longSuites = new Map<string, (folder?: string) => Promise<void>>([
  ['studies', benchStudies],
  ['frequencies', benchFrequencies],
  ['model-rb', benchModelRb],
  ['minizinc', benchMiniZinc],
]);

async function main(args: readonly string[]): Promise<void> {
  if (args[0] === LOAD_ONE) return loadOne(args.slice(1));
  if (args[0] === ROUTE_ONE) return routeOne(args.slice(1));
  if (args[0] === SCHEDULE_ONE) return scheduleOne(args.slice(1));
  if (args[0] === RUN_ONE) return runOne(args.slice(1));
  if (args[0] === SET_UP_ONE) return setUpOne(args.slice(1));
  if (suites.has(args[0]) && /^[\d.]/.test(args[1] ?? '')) return suites.get(args[0])?.(...args.slice(1));
  if (longSuites.has(args[0])) return longSuites.get(args[0])?.(args[1]);
  if (args.length > 0 && !suites.has(args[0]) && existsSync(args[0])) return benchFolder(args);
  const unknown = args.find((name) => !suites.has(name));
  if (unknown !== undefined) {
    console.error(
      `"${unknown}" is neither a folder nor one of the suites ${[...suites.keys(), ...longSuites.keys()].join(', ')}`,
    );
    process.exitCode = 2;
    return;
  }
  console.log(`Node ${process.version} on ${cpus()[0].model}`);
  for (const [name, suite] of suites) if (args.length === 0 || args.includes(name)) await suite();
}

await main(process.argv.slice(2));
