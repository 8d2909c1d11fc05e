import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import type { Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import type { FileRounding, Instance, RoutingOptions } from './instance.js';
import { checkRoutingOptions, type RoutingFile, routingFile } from './routing-file.js';
import { byNumber, checkAmount, isComment, isData, type Row, rowOf } from '../reading/rows.js';
import { checkVehicleCount, checkWindow } from './checks.js';

/** The words that Solomon's headings are made of. */
const HEADING =
  /^((vehicles?|number|capacity|customers?|cust|no|[xy]\s?coord|demand|ready|due|date|service|time)[\s.:_]*)+$/i;
const COLUMNS = /x\s?coord.*y\s?coord.*demand.*ready.*due.*service/i;
/** Some copies put the size of the fleet beside its heading. */
const LABELLED = /^(?:vehicles?\s+number|capacity)[\s:]+(\d+)$/i;

/**
 * Reads a routing problem with time windows in the layout of Solomon (1987).
 *
 * @throws FormatError when the file is malformed.
 */
export async function readSolomon(source: Source, options: RoutingOptions = {}): Promise<RoutingFile> {
  checkRoutingOptions('readSolomon', options);
  const rows: Row[] = [];
  const labelled: number[] = [];
  let isFirst = true;
  const cursor = await readLines(source, options, (line) => {
    if (isComment(line)) return;
    const text = line.field(0, line.count - 1);
    const label = rows.length === 0 ? LABELLED.exec(text) : null;
    const isName = isFirst && !label;
    isFirst = false;
    if (isName) return;
    if (label) {
      if (labelled.push(Number(label[1])) === 2) rows.push({ line: line.number, values: labelled });
    } else if (isData(line)) rows.push(rowOf(line));
    else checkHeading(text);
  });
  const [fleet, ...stops] = rows;
  if (fleet?.values.length !== 2) throw cursor.error('expected the number of vehicles and their capacity', fleet?.line);
  const instance = instanceOf(cursor, fleet, stops, 7, 'tenths', ([, , demand]) => checkAmount(demand, 'the demand'));
  return cursor.locating(() => routingFile(instance, options));
}

function checkHeading(text: string): void {
  if (text.length > 200 || !HEADING.test(text))
    throw new InputError(`${quote(text)} is not a heading of Solomon's layout`);
  if (/demand/i.test(text) && !COLUMNS.test(text))
    throw new InputError('the columns must be the number, x, y, demand, ready time, due date and service time');
}

/**
 * Reads a pickup and delivery problem with time windows in the layout of Li and Lim (2001).
 *
 * @throws FormatError when the file is malformed, or a pickup and its delivery do not match.
 */
export async function readLiLim(source: Source, options: RoutingOptions = {}): Promise<RoutingFile> {
  checkRoutingOptions('readLiLim', options);
  const rows: Row[] = [];
  const cursor = await readLines(source, options, (line) => void (isComment(line) || rows.push(rowOf(line))));
  const [fleet, ...stops] = rows;
  if (fleet?.values.length !== 2 && fleet?.values.length !== 3)
    throw cursor.error('expected the number of vehicles, their capacity and their speed', fleet?.line);
  if (![0, 1].includes(fleet.values[2] ?? 1))
    cursor.warn('the speed is not used: as in the benchmark, a travel time is the distance', fleet.line);
  const instance = instanceOf(cursor, fleet, stops, 9, 'none', () => undefined);
  return cursor.locating(() => routingFile({ ...instance, requests: requestsOf(cursor, stops) }, options));
}

/** The two layouts share their first seven columns. */
function instanceOf(
  cursor: Line,
  fleet: Row,
  rows: readonly Row[],
  width: number,
  rounding: FileRounding,
  check: (values: number[]) => unknown,
): Instance {
  if (rows.length === 0) throw cursor.error('the file lists no depot and no customers');
  const vehicles = cursor.locating(
    () => {
      const capacity = checkAmount(fleet.values[1], 'the capacity');
      return Array.from({ length: checkVehicleCount(fleet.values[0]) }, () => ({ depot: 0, capacity }));
    },
    () => fleet.line,
  );
  const first = width === 7 && rows[0].values[0] === 1 && !rows.some(({ values }) => values[0] === 0) ? 1 : 0;
  const numbering = { first, count: rows.length, widths: [width] };
  const stops = byNumber(cursor, { name: 'the table of customers', rows }, numbering, (values, place) => {
    const [x, y, demand, earliest, latest, service] = values;
    check(values);
    if (place === 0 && (demand !== 0 || service !== 0))
      throw new InputError('the first place is the depot, which cannot have a demand or a service time');
    return {
      point: [x, y],
      demand,
      window: checkWindow(earliest, latest),
      service: checkAmount(service, 'the service time'),
    };
  });
  const points = stops.map(({ point }) => point);
  return {
    size: stops.length,
    firstNumber: first,
    travel: { points, metric: 'euclidean', rounding },
    drawn: points,
    depots: [0],
    vehicles,
    demand: stops.map(({ demand }) => demand),
    service: stops.map(({ service }) => service),
    windows: stops.map(({ window }) => window),
  };
}

function requestsOf(cursor: Line, rows: readonly Row[]): [number, number][] {
  const tasks = new Map(
    rows.map(({ line, values }) => [values[0], { line, load: values[3], pickup: values[7], delivery: values[8] }]),
  );
  return [...tasks].flatMap(([task, { line, load, pickup, delivery }]): [number, number][] => {
    if (task === 0 && pickup === 0 && delivery === 0) return [];
    if (task === 0) throw cursor.error('the depot cannot have a pickup or a delivery', line);
    if ((pickup === 0) === (delivery === 0))
      throw cursor.error(`task ${task} must name either its pickup or its delivery`, line);
    const other = tasks.get(pickup || delivery);
    if (!other) throw cursor.error(`task ${task} names the task ${pickup || delivery}, which the file lacks`, line);
    if ((pickup === 0 ? other.pickup : other.delivery) !== task)
      throw cursor.error(`task ${task} names the task ${pickup || delivery}, which does not name it in turn`, line);
    if (pickup === 0 && (load < 0 || other.load !== -load))
      throw cursor.error(`task ${task} picks up ${load}, but task ${delivery} delivers ${-other.load}`, line);
    return pickup === 0 ? [[task, delivery]] : [];
  });
}
