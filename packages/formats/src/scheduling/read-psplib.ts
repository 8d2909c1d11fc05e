import { buildDigraph, InputError, refuseUnknownOptions, stronglyConnectedComponents } from '@oneway/core';
import { cumulative, max, Model } from '@oneway/models';
import { byNumber, type Row } from '../reading/rows.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { type PsplibParts, scanPsplib, type SettingName, type TableName } from './psplib-parts.js';

/** Jobs are counted from 0 here, and from 1 in the file and in the model's names. */
interface Project {
  readonly earliest: number;
  readonly latest: number;
  readonly jobs: readonly { readonly duration: number; readonly demands: readonly number[] }[];
  readonly successors: readonly (readonly number[])[];
  readonly capacities: readonly number[];
}

/**
 * Reads a project in the single-mode layout of PSPLIB (Kolisch and Sprecher, 1997), as a model of intervals that
 * minimizes the makespan.
 *
 * @throws FormatError when the file is malformed or is cut short, or has modes or resources that are not renewable.
 */
export async function readPsplib(source: Source, options: ReadOptions = {}): Promise<Model> {
  refuseUnknownOptions('readPsplib', options, readOptions);
  const parts = await scanPsplib(source, options);
  return parts.cursor.locating(() => projectModel(projectOf(parts)));
}

function projectModel({ earliest, latest, jobs, successors, capacities }: Project): Model {
  const model = new Model();
  const tasks = jobs.map(({ duration }, job) => model.intervalVar({ duration, earliest, latest }, `job${job + 1}`));
  for (const [job, task] of tasks.entries()) {
    for (const next of successors[job])
      model.require(task.before(tasks[next]), { name: `${task.name} before ${tasks[next].name}` });
  }
  for (const [resource, capacity] of capacities.entries()) {
    const demands = jobs.map((job) => job.demands[resource]);
    model.require(cumulative(tasks, demands, capacity), { name: `resource ${resource + 1}` });
  }
  model.minimize(max(tasks.map(({ end }) => end)));
  return model;
}

function projectOf(parts: PsplibParts): Project {
  const { cursor, settings, tables } = parts;
  const [count, resources] = [settingOf(parts, 'jobs'), settingOf(parts, 'renewable')];
  if (count === 0) throw new InputError('the project has no jobs');
  const earliest = tables.has('PROJECT INFORMATION') ? onlyRowOf(parts, 'PROJECT INFORMATION', 6)[2] : 0;
  const successors = successorsOf(parts, count);
  const requests = { name: 'REQUESTS/DURATIONS', rows: rowsOf(parts, 'REQUESTS/DURATIONS') };
  const horizon = settings.get('horizon');
  const jobs = byNumber(cursor, requests, { first: 1, count, widths: [3 + resources] }, (values, job) => {
    const [mode, duration, ...demands] = values;
    if (mode !== 1) throw new InputError(`job ${job + 1} has the mode ${mode}, but only one mode is supported`);
    if (earliest + duration > (horizon ?? Infinity))
      throw new InputError(`job ${job + 1} lasts ${duration}, so it cannot end by the horizon, ${horizon}`);
    return { duration, demands };
  });
  const latest = horizon ?? jobs.reduce((total, { duration }) => total + duration, earliest);
  const capacities = resources > 0 ? onlyRowOf(parts, 'RESOURCEAVAILABILITIES', resources) : [];
  return { earliest, latest, jobs, successors, capacities };
}

function successorsOf(parts: PsplibParts, count: number): number[][] {
  const { cursor } = parts;
  const name = 'PRECEDENCE RELATIONS';
  const lists = new Map<number, { line: number; successors: number[] }>();
  const heads = rowsOf(parts, name).map(({ line, values }) => {
    lists.set(values[0] - 1, { line, successors: values.slice(3).map((next) => next - 1) });
    return { line, values: values.slice(0, 3) };
  });
  const numbering = { first: 1, count, widths: [3] };
  const successors = byNumber(cursor, { name, rows: heads }, numbering, ([modes, stated], job) => {
    const listed = lists.get(job)?.successors ?? [];
    if (modes !== 1) throw new InputError(`job ${job + 1} has ${modes} modes, but only one is supported`);
    if (listed.length !== stated)
      throw new InputError(`job ${job + 1} states ${stated} successors, but lists ${listed.length}`);
    const stray = listed.find((next) => next < 0 || next >= count || next === job);
    if (stray !== undefined) throw new InputError(`job ${job + 1} cannot have the successor ${stray + 1}`);
    return [...new Set(listed)];
  });
  const graph = buildDigraph(count, (job, add) => successors[job].forEach((next) => add(next)));
  const [cycle] = stronglyConnectedComponents(graph).cyclic;
  if (cycle) throw cursor.error(`the successors of job ${cycle[0] + 1} lead back to it`, lists.get(cycle[0])?.line);
  return successors;
}

function settingOf({ settings }: PsplibParts, name: SettingName): number {
  const value = settings.get(name);
  if (value === undefined) throw new InputError(`the file lacks the line "${name}"`);
  return value;
}

function rowsOf({ tables }: PsplibParts, name: TableName): readonly Row[] {
  const rows = tables.get(name);
  if (!rows?.length) throw new InputError(`the file lacks the table ${name}`);
  return rows;
}

function onlyRowOf(parts: PsplibParts, name: TableName, width: number): readonly number[] {
  const [{ line, values }, second] = rowsOf(parts, name);
  if (second) throw parts.cursor.error(`${name} has only one line of numbers`, second.line);
  if (values.length !== width)
    throw parts.cursor.error(`the line of ${name} has ${width} numbers, but this one has ${values.length}`, line);
  return values;
}
