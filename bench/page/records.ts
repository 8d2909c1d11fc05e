import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { type Table, takeTables } from '../report.js';
import type { ChallengeProblem } from './challenge.js';

const RESULTS = 'bench/results';
const INSTANCES = 'instances.json';
const CHALLENGE = 'challenge.json';

/** A minimised objective, or `null` where no feasible solution was found. */
export type Outcome = number | null;

/** A public instance, stated in one way. */
export interface Instance {
  readonly family: string;
  readonly name: string;
  readonly model: string;
  readonly bestKnown: number;
  readonly peers: Readonly<Record<string, Outcome>>;
  /** The outcomes of oneway, by seed. */
  readonly runs: readonly Outcome[];
}

export interface SuiteRecord {
  readonly command: string;
  readonly machine: string;
  readonly tables: readonly Table[];
}

export interface Records {
  readonly instances: readonly Instance[];
  readonly challenge: readonly ChallengeProblem[];
  readonly suites: ReadonlyMap<string, SuiteRecord>;
}

export const machine = (): string => `Node ${process.version} on ${cpus()[0].model.trim()}`;

/** Stores the tables that a suite has just printed. A path among its arguments means nothing elsewhere, and is left out. */
export function recordSuite(name: string, args: readonly string[]): void {
  const command = ['npm run bench --', name, ...args.map((each) => (existsSync(each) ? 'FOLDER' : each))].join(' ');
  const record: SuiteRecord = { command, machine: machine(), tables: takeTables() };
  writeFileSync(join(RESULTS, `${name}.json`), `${JSON.stringify(record, null, 2)}\n`);
}

export function readRecords(root: string): Records {
  const read = (file: string): unknown => JSON.parse(readFileSync(join(root, RESULTS, file), 'utf8'));
  const files = readdirSync(join(root, RESULTS)).filter(
    (file) => file.endsWith('.json') && file !== INSTANCES && file !== CHALLENGE,
  );
  return {
    instances: read(INSTANCES) as Instance[],
    challenge: read(CHALLENGE) as ChallengeProblem[],
    suites: new Map(files.map((file) => [basename(file, '.json'), read(file) as SuiteRecord])),
  };
}
