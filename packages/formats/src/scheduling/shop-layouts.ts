import { InputError } from '@oneway/core';
import { checkWholeAmount } from '../reading/rows.js';
import type { Job, MachineOption } from './shop-model.js';
import { checkCount, type ShopText } from './shop-text.js';

/** Hands out the numbers of one job after another. A job begins on a new line. */
class JobNumbers {
  /** Only a file with more lines than jobs may continue a job on the next line, so that a short line is blamed itself. */
  readonly isWrapped: boolean;
  private job = 0;
  private row = -1;
  private field = 0;
  private readonly machines = new Set<number>();

  constructor(private readonly text: ShopText) {
    this.isWrapped = text.rows.length > text.jobCount;
  }

  readJobs(readJob: () => Job): Job[] {
    const { cursor, rows, jobCount } = this.text;
    const jobs: Job[] = [];
    const readAll = (): void => {
      while (++this.row < rows.length) {
        if (++this.job > jobCount) throw new InputError(`the file has more than the ${jobCount} jobs that it states`);
        this.field = 0;
        jobs.push(readJob());
        if (this.field < rows[this.row].values.length)
          throw new InputError(`the line goes on after the last step of job ${this.job}`);
      }
      if (jobs.length < jobCount) throw new InputError(`the file ends after ${jobs.length} of its ${jobCount} jobs`);
    };
    cursor.locating(readAll, () => rows[this.row]?.line ?? cursor.number);
    return jobs;
  }

  count(what: string): number {
    return checkCount(this.next(what), `${what} of job ${this.job}`);
  }

  /** Files count their machines from 0 or from 1, and do not say which. */
  option(step: number): MachineOption {
    const { machineCount } = this.text;
    const machine = this.next(`a machine for step ${step}`);
    this.machines.add(machine);
    if (machine > machineCount || (this.machines.has(0) && this.machines.has(machineCount))) {
      const first = this.machines.has(0) && machine > 0 ? 0 : 1;
      throw new InputError(
        `job ${this.job} uses machine ${machine}, but the machines are numbered from ${first} to ${first + machineCount - 1}`,
      );
    }
    return { machine, duration: this.next(`a duration for step ${step}`) };
  }

  private next(what: string): number {
    const { rows } = this.text;
    if (this.field === rows[this.row].values.length) {
      if (!this.isWrapped || this.row + 1 === rows.length) throw new InputError(`job ${this.job} lacks ${what}`);
      this.row++;
      this.field = 0;
    }
    return checkWholeAmount(rows[this.row].values[this.field++], `${what} of job ${this.job}`);
  }
}

/** Unlike `Array.from`, this takes no memory for a count that the file does not live up to. */
function repeat<Item>(count: number, read: (number: number) => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(read(items.length + 1));
  return items;
}

const hasRepeat = (options: readonly MachineOption[]): boolean =>
  new Set(options.map(({ machine }) => machine)).size < options.length;

/** The OR-Library's layout: a job has as many steps as there are machines, and each is a machine and a duration. */
export function fixedJobs(text: ShopText): Job[] {
  const { cursor, size, machineCount } = text;
  if (size.values.length > 2)
    throw cursor.error('a job shop states only its numbers of jobs and machines, but here is a third', size.line);
  const numbers = new JobNumbers(text);
  return numbers.readJobs(() => {
    const steps = repeat(machineCount, (step) => numbers.option(step));
    // Taillard's own layout, a table of durations and then one of machines, has just as many numbers.
    if (numbers.isWrapped && hasRepeat(steps))
      throw new InputError('a job that takes several lines must visit each machine once');
    return steps.map((option) => [option]);
  });
}

/** Brandimarte's layout: a job is its number of steps, and a step is its number of options, followed by them. */
export function flexibleJobs(text: ShopText): Job[] {
  const numbers = new JobNumbers(text);
  return numbers.readJobs(() =>
    repeat(numbers.count('the number of steps'), (step) => {
      const options = repeat(numbers.count(`the number of machines for step ${step}`), () => numbers.option(step));
      if (hasRepeat(options)) throw new InputError(`step ${step} lists a machine twice`);
      return options;
    }),
  );
}
