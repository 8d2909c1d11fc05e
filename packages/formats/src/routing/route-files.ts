import { InputError } from '@oneway/core';
import type { Assignment, Solution } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import type { SolutionFormat } from '../reading/model-file.js';
import type { ReadOptions, Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import { parseNumber, whyNotANumber } from '../text/number.js';
import type { Instance, Vehicle } from './instance.js';
import type { RoutingModel } from './routing-model.js';
import { isComment } from '../reading/rows.js';
import { Parts, TsplibFile } from './tsplib-parts.js';

const ROUTE = /^route\s*#?\s*(\d+)\s*:(.*)$/i;
const COST = /^cost(?:\s*:|\s)\s*(\S+)$/i;
/** What CVRPLIB's, SINTEF's and TSPLIB's files say about a plan beside its routes. */
const REMARK = /^(instance name|authors?|date|reference|solution|(run\s?)?time|optimal|name|comment)\b/i;
const TOUR_KEYWORD = /^(type|dimension|tour_section)\b/i;
/** Adding up tenths leaves errors in the last digits, which are not worth writing. */
const WRITTEN_DIGITS = 13;
/** Published costs often come from coordinates that had more digits than the file gives. */
const COST_TOLERANCE = 1e-6;

interface Visit {
  readonly line: number;
  /** As the file has it. */
  readonly value: number;
}

/** CVRPLIB's solution files, in which places are counted from 0, and TSPLIB's tours, which use the nodes' numbers. */
export class RouteFiles implements SolutionFormat {
  private readonly isTour: boolean;
  /** Where vehicles differ, the number of a route says whose it is. */
  private readonly isUniform: boolean;

  constructor(
    private readonly instance: Instance,
    private readonly built: RoutingModel,
  ) {
    const [first] = built.vehicles;
    this.isTour = first === undefined;
    this.isUniform = built.vehicles.every(
      ({ depot, capacity }) => depot === first.depot && capacity === first.capacity,
    );
  }

  /** The routes in the order of their numbers. A plan that breaks a rule keeps the numbers that its violations name. */
  numbered(solution: Solution): { stops: number[]; vehicle?: Vehicle }[] {
    const { routes, vehicles } = this.built;
    const all = routes.map((route, at) => ({ stops: solution.items(route), vehicle: vehicles[at] }));
    return this.isUniform && solution.feasible ? all.filter(({ stops }) => stops.length > 0) : all;
  }

  format(solution: Solution): string {
    const cost = this.costOf(solution);
    if (!this.isTour) {
      const lines = this.numbered(solution).map(({ stops }, at) => [`Route #${at + 1}:`, ...stops].join(' '));
      return [...lines, `Cost ${cost}`, ''].join('\n');
    }
    const { size, firstNumber } = this.instance;
    const tour = solution.items(this.built.routes[0]);
    const start = Math.max(0, tour.indexOf(0));
    const nodes = [...tour.slice(start), ...tour.slice(0, start)].map((place) => place + firstNumber);
    const head = [`COMMENT : Length = ${cost}`, 'TYPE : TOUR', `DIMENSION : ${size}`, 'TOUR_SECTION'];
    return [...head, ...nodes, -1, 'EOF', ''].join('\n');
  }

  async read(source: Source, options: ReadOptions = {}): Promise<Assignment> {
    const listed = new Map<number, { line: number; visits: Visit[] }>();
    let tour: Parts | undefined;
    let stated: { line: number; text: string } | undefined;
    const cursor = await readLines(source, options, (line) => {
      const text = line.field(0, line.count - 1);
      if (listed.size === 0 && TOUR_KEYWORD.test(text)) tour ??= new Parts();
      if (tour) return tour.read(line);
      const [route, cost] = [ROUTE.exec(text), COST.exec(text)];
      if (route) {
        if (listed.has(Number(route[1]))) throw new InputError(`route ${route[1]} is given twice`);
        const visits = (route[2].match(/\S+/g) ?? []).map((word) => ({ line: line.number, value: numberIn(word) }));
        listed.set(Number(route[1]), { line: line.number, visits });
      } else if (cost) {
        numberIn(cost[1]);
        stated = { line: line.number, text: cost[1] };
      } else if (!isComment(line) && !REMARK.test(text))
        throw new InputError(`expected a line such as "Route #1: 3 1 2" or "Cost 27", but found ${quote(text)}`);
    });
    if (!tour && listed.size === 0) throw cursor.error('the file lists no route');
    const plan = tour ? [this.tourIn(new TsplibFile(tour, cursor))] : this.routesIn(listed, cursor);
    const assignment = new Map(this.built.routes.map((route, at) => [route, plan[at] ?? []]));
    if (stated) this.compareCost(assignment, stated, cursor);
    return assignment;
  }

  private costOf(solution: Solution): number {
    return Number(solution.value(this.built.distance).toPrecision(WRITTEN_DIGITS));
  }

  private tourIn(file: TsplibFile): number[] {
    const { size, firstNumber } = this.instance;
    file.choice('TYPE', ['TOUR']);
    file.number('DIMENSION', (nodes) => {
      if (nodes !== size) throw new InputError(`the tour is for ${nodes} nodes, but the problem has ${size}`);
      return nodes;
    });
    const section = file.need('TOUR_SECTION');
    file.refuseUnused('in a tour');
    if (!this.isTour)
      throw file.cursor.error('this problem has vehicles, so it takes routes and not a tour', section.line);
    return this.placesOf(file.list(section), firstNumber, new Set(), file.cursor);
  }

  private routesIn(listed: ReadonlyMap<number, { line: number; visits: Visit[] }>, cursor: Line): number[][] {
    const { length } = this.built.routes;
    const keepsNumbers = !this.isUniform || [...listed.keys()].every((number) => number >= 1 && number <= length);
    const [plan, seen] = [[] as number[][], new Set<number>()];
    for (const [number, { line, visits }] of listed) {
      if (visits.length === 0) continue;
      const at = keepsNumbers ? number - 1 : plan.length;
      if (at < 0 || at >= length) {
        const advice = this.instance.hasAnyNumber ? '; state more as VEHICLES in its file' : '';
        throw cursor.error(`there is no vehicle for route ${number}, since the model has ${length}${advice}`, line);
      }
      plan[at] = this.placesOf(visits, 0, seen, cursor);
    }
    // As a route, a tour starts from its first node without naming it.
    return this.isTour && !seen.has(0) ? [[0, ...(plan[0] ?? [])]] : plan;
  }

  private placesOf(visits: readonly Visit[], first: number, seen: Set<number>, cursor: Line): number[] {
    const { size, depots } = this.instance;
    return visits.map(({ line, value }) => {
      const place = value - first;
      if (!Number.isInteger(place) || place < 0 || place >= size)
        throw cursor.error(`there is no place ${value}; they are numbered from ${first} to ${first + size - 1}`, line);
      if (depots.includes(place)) throw cursor.error(`${value} is a depot, which a route leaves out`, line);
      if (seen.has(place)) throw cursor.error(`${value} is visited twice`, line);
      seen.add(place);
      return place;
    });
  }

  /** A cost counts as right if it is so to the decimals that it has. */
  private compareCost(assignment: Assignment, { line, text }: { line: number; text: string }, cursor: Line): void {
    const cost = this.costOf(this.built.model.evaluate(assignment));
    const decimals = /\.(\d*)/.exec(text)?.[1].length ?? 0;
    if (Math.abs(cost - parseNumber(text)) <= 0.5 * 10 ** -decimals + COST_TOLERANCE * Math.abs(cost)) return;
    const advice = 'points' in this.instance.travel ? '; if it rounds distances in another way, set the rounding' : '';
    cursor.warn(`the file states the cost ${text}, but its routes give ${cost}${advice}`, line);
  }
}

function numberIn(word: string): number {
  const value = parseNumber(word);
  if (!Number.isFinite(value)) throw new InputError(whyNotANumber(word));
  return value;
}
