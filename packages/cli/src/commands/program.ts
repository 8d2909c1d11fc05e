import { InputError } from '@oneway/core';
import { fileRoundings, formats } from '@oneway/formats';
import { Command, CommanderError, Option } from 'commander';
import { type AlternativesFlags, showAlternatives } from './alternatives.js';
import { type CheckFlags, checkSolution } from './check.js';
import { addConflictFlags, type ConflictFlags, showConflict } from './conflict.js';
import { convertFile, type ConvertFlags, writers } from './convert.js';
import { EXAMPLE_SECONDS, listExamples, solveExample } from './example.js';
import { addFlatZincFlags, type FlatZincFlags, runFlatZinc } from './flatzinc.js';
import { installSolver } from './install-solver.js';
import { SOLVE_SECONDS, solveFile } from './solve.js';
import { runWorker, type WorkerFlags } from './worker.js';
import { ExitCode } from '../terminal/exit-code.js';
import { addSearchFlags, type SearchFlags, threadsOption } from '../solving/search-flags.js';
import { type OutputStream, Terminal } from '../terminal/terminal.js';

const MODEL_FILE = 'the model: a file, plain or gzipped; a .mzn model; a .mjs module; or - for standard input';

const formatOption = (): Option =>
  new Option('--format <name>', 'the model’s format (default: by its extension, or else its content)').choices(formats);

const roundingOption = (): Option =>
  new Option('--rounding <rule>', 'how to round a routing file’s distances (default: as its benchmarks do)').choices(
    fileRoundings,
  );

const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

/** A command with the flags that say how to read a model. */
const modelCommand = (program: Command, name: string): Command =>
  program
    .command(name)
    .addOption(formatOption())
    .addOption(roundingOption())
    .option('-d, --data <file>', 'a data file of a MiniZinc model, .dzn or .json; may be repeated', repeated)
    .option('-D, --define <data>', 'data for a MiniZinc model, such as "n=8"; may be repeated', repeated);

const EPILOGUE = `
Examples:
  oneway example roster
  oneway solve plan.mps.gz --time-limit 30 --output plan.sol
  oneway solve model.mzn data.dzn
  oneway check plan.mps.gz plan.sol

Exit codes: 0 a feasible solution, 1 none, 2 bad input or usage.`;

/** What the command needs from its process. */
export interface Environment {
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** What `--version` prints. */
  readonly version: string;
  /** Where the package is installed. */
  readonly packageFolder: string;
}

/** Runs the `oneway` command with the arguments after its name, and resolves to the exit code. */
export async function run(args: readonly string[], environment: Environment): Promise<ExitCode> {
  const terminal = new Terminal(environment.stdout, environment.stderr);
  let exitCode: ExitCode = ExitCode.success;
  try {
    await createProgram(terminal, environment, (code) => (exitCode = code)).parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.success : ExitCode.badInput;
    if (error instanceof InputError) terminal.note([`error: ${error.message}`]);
    // A defect keeps its stack, and must not exit with 1, which says that a search ended normally.
    else terminal.note(`internal error: ${error instanceof Error ? error.stack : String(error)}`.split('\n'));
    return ExitCode.badInput;
  }
}

function createProgram(
  terminal: Terminal,
  { version, packageFolder }: Environment,
  finish: (code: ExitCode) => void,
): Command {
  const program = new Command('oneway')
    .description('Solve optimisation models by constraint-based local search.')
    .version(version)
    .addHelpText('after', EPILOGUE)
    .showHelpAfterError('Add --help for usage.')
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.print(text.replace(/\n$/, '').split('\n')),
      writeErr: (text) => terminal.note(text.replace(/\n$/, '').split('\n')),
    });

  addSearchFlags(modelCommand(program, 'solve'), SOLVE_SECONDS)
    .description('search for a good solution of a model')
    .argument('<file>', MODEL_FILE)
    .argument('[data...]', 'the data files of a MiniZinc model')
    .action(async (file: string, data: string[], flags: SearchFlags) =>
      finish(await solveFile(file, { ...flags, data: [...data, ...(flags.data ?? [])] }, terminal)),
    );

  modelCommand(program, 'check')
    .description('evaluate a solution file against a model, and explain what it breaks and costs')
    .argument('<file>', MODEL_FILE)
    .argument('<solution>', 'lines of "name value", where a variable that is left out is 0; or routes')
    .option('--json', 'print the verdict as one JSON object')
    .action(async (file: string, solution: string, flags: CheckFlags) =>
      finish(await checkSolution(file, solution, flags, terminal)),
    );

  addConflictFlags(modelCommand(program, 'conflict'))
    .description('find a small set of hard constraints that cannot all hold')
    .argument('<file>', MODEL_FILE)
    .action(async (file: string, flags: ConflictFlags) => finish(await showConflict(file, flags, terminal)));

  modelCommand(program, 'alternatives')
    .description('rank the values of one variable, while the rest of a solution stays as it is')
    .argument('<file>', MODEL_FILE)
    .argument('<solution>', 'a solution file, as for "check"')
    .argument('<variable>', 'the variable’s name')
    .option('--json', 'print the values as one JSON array')
    .action(async (file: string, solution: string, name: string, flags: AlternativesFlags) =>
      finish(await showAlternatives(file, solution, name, flags, terminal)),
    );

  modelCommand(program, 'convert')
    .description('write a model as MPS, LP or JSON')
    .argument('<in>', MODEL_FILE)
    .argument('<out>', 'the file to write, gzipped if it ends in .gz; or - for standard output')
    .addOption(
      new Option('--to <name>', 'the format to write (default: by the extension)').choices(Object.keys(writers)),
    )
    .action(async (input: string, output: string, flags: ConvertFlags) =>
      finish(await convertFile(input, output, flags, terminal)),
    );

  addSearchFlags(program.command('example'), EXAMPLE_SECONDS)
    .description('list the bundled models, or solve one')
    .argument('[name]', 'the model to solve')
    .action(async (name: string | undefined, flags: SearchFlags) =>
      finish(name === undefined ? listExamples(flags, terminal) : await solveExample(name, flags, terminal)),
    );

  program
    .command('worker')
    .description('take the runs of "solve --redis" until stopped')
    .addOption(new Option('--redis <url>', 'such as redis://host:6379').env('ONEWAY_REDIS').makeOptionMandatory())
    .addOption(threadsOption())
    .action(async (flags: WorkerFlags) => finish(await runWorker(flags, terminal)));

  const minizinc = program.command('minizinc').description('work as a MiniZinc solver');
  minizinc
    .command('install')
    .description('register oneway with MiniZinc and its IDE, for this user')
    .option('--folder <path>', 'write the solver configuration there instead')
    .action(async ({ folder }: { folder?: string }) => finish(await installSolver(packageFolder, folder, terminal)));
  addFlatZincFlags(minizinc.command('run'))
    .description('solve a FlatZinc file, and answer as MiniZinc expects')
    .argument('<file>', 'the FlatZinc file')
    .action(async (file: string, flags: FlatZincFlags) => finish(await runFlatZinc(file, flags, terminal)));

  return program;
}
