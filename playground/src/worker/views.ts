// A model's module may export a `view`, which says how its solutions are drawn.
import type { IntervalVariable, ListVariable, Solution, Variable } from 'oneway';
import type { Picture } from '../messages.js';

export interface RosterView {
  readonly type: 'roster';
  readonly people: readonly string[];
  readonly days: readonly string[];
  /** The labels of a cell, or what its numbers mean, from 0. The first is a day off. */
  readonly shifts: readonly string[];
  readonly cells: readonly (readonly Variable[])[];
  readonly wishes?: readonly (readonly boolean[])[];
}

interface RoutesView {
  readonly type: 'routes';
  readonly points: readonly (readonly number[])[];
  readonly depot: number;
  readonly routes: readonly ListVariable[];
}

interface ScheduleView {
  readonly type: 'schedule';
  readonly rows: readonly string[];
  readonly tasks: readonly { interval: IntervalVariable; row: number; job: number }[];
}

/** `objective` is the name of what the model minimises or maximises. */
export type View = (RosterView | RoutesView | ScheduleView) & { readonly objective?: string };

const LISTED_LINES = 200;

const ARRAYS = new Map([
  ['roster', ['people', 'days', 'shifts', 'cells']],
  ['routes', ['points', 'routes']],
  ['schedule', ['rows', 'tasks']],
]);

export function checkView(view: View): void {
  const arrays = ARRAYS.get(view.type);
  if (!arrays) throw new Error(`view.type must be one of ${[...ARRAYS.keys()].join(', ')}`);
  const missing = arrays.find((name) => !Array.isArray(Reflect.get(view, name)));
  if (missing) throw new Error(`view.${missing} must be an array`);
  if (view.type === 'roster') {
    const { cells, people, days } = view;
    if (cells.length !== people.length || cells.some((row) => row?.length !== days.length))
      throw new Error('view.cells must have a row for each of the people, with a variable for each of the days');
  }
  if (view.type === 'routes' && !view.points[view.depot]) throw new Error('view.depot must be the index of a point');
}

/** The lists and sets that are not empty, and the variables that are not 0. */
function listing(solution: Solution): string {
  const lines: string[] = [];
  for (const collection of solution.model.collections) {
    const items = solution.items(collection);
    if (items.length > 0 && lines.length < LISTED_LINES) lines.push(`${collection.name} = ${items.join(' ')}`);
  }
  for (const variable of solution.model.variables) {
    if (lines.length >= LISTED_LINES) return `${lines.join('\n')}\n… the download has them all`;
    if (solution.value(variable) !== 0) lines.push(`${variable.name} = ${solution.value(variable)}`);
  }
  return lines.join('\n') || 'Every variable is 0.';
}

export function pictureOf(solution: Solution, view: View | undefined): Picture {
  switch (view?.type) {
    case 'roster': {
      const [people, days, shifts] = [view.people, view.days, view.shifts].map((names) => names.map(String));
      const cells = view.cells.map((row, person) =>
        row.map((cell, day) => {
          const value = solution.value(cell);
          const shift = cell.labels ? value : (shifts[value] ?? value);
          return { name: cell.name, shift: String(shift), wished: !!view.wishes?.[person]?.[day] };
        }),
      );
      return { type: 'roster', people, days, shifts, cells };
    }
    case 'routes': {
      const routes = view.routes.map((route) => ({ name: route.name, stops: [...solution.items(route)] }));
      const stray = routes.flatMap(({ stops }) => stops).find((stop) => !view.points[stop]);
      if (stray !== undefined) throw new Error(`view.points has no point for the stop ${stray}`);
      return { type: 'routes', points: view.points.map(([x, y]) => [x, y]), depot: view.depot, routes };
    }
    case 'schedule': {
      const tasks = view.tasks
        .filter(({ interval }) => solution.value(interval.present) === 1)
        .map(({ interval: { name, start, end }, row, job }) => {
          return { name, row, job, start: solution.value(start), end: solution.value(end) };
        });
      return { type: 'schedule', rows: view.rows.map(String), tasks };
    }
    default:
      return { type: 'listing', text: listing(solution) };
  }
}
