import { type StrategyName, strategyNames } from '@oneway/search';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ReadFlags } from '../files/input-files.js';

type Parameters = Readonly<Record<string, unknown>>;

/** The flags that `solve` and `example` share, as parsed. */
export interface SearchFlags extends ReadFlags {
  readonly timeLimit?: number;
  readonly maxSteps?: number;
  readonly target?: number;
  readonly stallTime?: number;
  readonly gap?: number;
  readonly keep?: number;
  readonly seed?: number;
  readonly threads?: number;
  /** A strategy's name, or the path of a module. */
  readonly strategy?: string;
  readonly param?: Parameters;
  readonly start?: string;
  readonly lp: boolean;
  readonly output?: string;
  readonly report?: string;
  readonly redis?: string;
  readonly runs?: number;
  readonly json?: boolean;
  readonly allValues?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
}

export const seconds = numberParser('a number of seconds, 0 or more', (value) => value >= 0);
const someSeconds = numberParser('a number of seconds above 0', (value) => value > 0);
const share = numberParser('a share from 0 to 1, such as 0.01 for 1%', (value) => value >= 0 && value <= 1);
const anyNumber = numberParser('a number', () => true);
export const wholeNumber = numberParser('a whole number', Number.isInteger);
export const count = numberParser('a whole number, 0 or more', (value) => Number.isSafeInteger(value) && value >= 0);
export const positiveCount = numberParser(
  'a whole number, 1 or more',
  (value) => Number.isSafeInteger(value) && value >= 1,
);

const runCount = numberParser(
  'a whole number from 1 to 1000',
  (value) => Number.isInteger(value) && value >= 1 && value <= 1000,
);

export const threadsOption = (): Option =>
  new Option('--threads <count>', 'threads to search on (default: one per core, as memory allows)').argParser(
    positiveCount,
  );

/** Declares the search flags on a command. `defaultSeconds` is for the help text. */
export function addSearchFlags(command: Command, defaultSeconds: number): Command {
  return command
    .option(
      '-t, --time-limit <seconds>',
      `stop after this time (default: ${defaultSeconds}, unless --max-steps is given)`,
      seconds,
    )
    .option('--max-steps <count>', 'stop after this many steps', count)
    .option('--target <value>', 'stop at a feasible solution at least this good', anyNumber)
    .option('--stall-time <seconds>', 'stop after this long without an improvement', someSeconds)
    .option('--gap <share>', 'stop this near to the proved bound, such as 0.01 for 1%', share)
    .option('--keep <count>', 'find up to this many different solutions', positiveCount)
    .option('--seed <number>', 'seed of the random choices', count)
    .addOption(threadsOption())
    .addOption(
      new Option('--strategy <name>', 'how to search; or the path of a module')
        .choices(strategyNames)
        .argParser(nameOrPath),
    )
    .option('--param <name=value>', 'set a parameter of the strategy; may be repeated', addParameter)
    .option('--start <file>', 'start from this solution file, which may be partial')
    .option('--no-lp', 'do not use the linear relaxation')
    .option('-o, --output <file>', 'save the best assignment as a solution file')
    .option('--report <file>', 'save a report as one HTML page')
    .addOption(
      new Option('--redis <url>', 'search on the workers of this Redis; see "oneway worker"').conflicts('threads'),
    )
    .option('--runs <count>', 'with --redis: how many runs to spread over the workers (default: one each)', runCount)
    .option('--json', 'print the result as one JSON object')
    .option('--all-values', 'print every value that is not zero, instead of the first few')
    .option('-q, --quiet', 'print no progress')
    .option('--verbose', 'print search statistics on stderr');
}

export const isStrategyName = (text: string): text is StrategyName => strategyNames.includes(text as StrategyName);

function nameOrPath(text: string): string {
  if (isStrategyName(text) || /[./\\]/.test(text)) return text;
  throw new InvalidArgumentError(`Allowed choices are ${strategyNames.join(', ')}, or the path of a module.`);
}

function numberParser(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}

/** Adds `name=value`, or `name.key=value` for an entry of a parameter such as `weights`. */
function addParameter(text: string, known: Parameters = {}): Parameters {
  const [, name, key, word] = /^([^.=]+)(?:\.(.+))?=([^=]+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Expected name=value, such as pNoise=0.2.');
  const isNumber = word.trim() !== '' && !Number.isNaN(Number(word));
  const value = isNumber ? Number(word) : word === 'true' || word === 'false' ? word === 'true' : word;
  return { ...known, [name]: key === undefined ? value : { ...Object(known[name]), [key]: value } };
}
