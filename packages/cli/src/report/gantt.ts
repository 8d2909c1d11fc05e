import { formatCount, formatValue } from '../terminal/layout.js';
import { labelOf, ticksOver } from './chart.js';
import { hueOf } from './hues.js';
import { type Markup, markup } from './markup.js';
import type { Booking, ResourceUse } from './resource-use.js';

/** With more tasks on machines than this, single bars would be too thin to see and would swell the page. */
const MOST_BARS = 1000;
const MOST_ROWS = 100;
/** A profile has this many steps at most, each a pixel or two wide. */
const COLUMNS = 500;
/** A load this little above the capacity is rounding noise. */
const TOLERANCE = 1e-9;

/** Where a time lies on the axis, from 0 to 1. */
type Axis = (time: number) => number;

/** A Gantt chart: a row of bars for each machine, and a load profile for each cumulative resource. */
export function gantt(uses: readonly ResourceUse[]): Markup {
  const all = uses.flatMap(({ bookings }) => bookings);
  if (all.length === 0) return markup``;
  const first = all.reduce((least, { start }) => Math.min(least, start), Infinity);
  const last = all.reduce((most, { end }) => Math.max(most, end), -Infinity);
  const axis: Axis = (time) => (time - first) / (last - first);
  const shown = uses.slice(0, MOST_ROWS);
  const bars = shown.flatMap(({ capacity, bookings }) => (capacity === undefined ? bookings : []));
  const hasBars = bars.length <= MOST_BARS;
  const drawn = shown.map((use) => ({ use, profile: profileOf(use.bookings, axis) }));
  const notes = [
    `The resources are in use from ${formatValue(first)} to ${formatValue(last)}.`,
    hasBars && bars.length > 0 && 'The steps of a job share a colour; point at one to see its times.',
    hasBars && bars.some(({ group }) => group === undefined) && 'Grey tasks are fixed.',
    hasBars && bars.some(({ setup }) => setup > 0) && 'A thin bar is a setup.',
    !hasBars && `With ${formatCount(bars.length, 'task')}, a machine’s row shows how busy it is.`,
    shown.some(({ capacity }) => capacity !== undefined) && 'A dashed line is a capacity.',
    drawn.some(({ use, profile }) => overloadOf(use, profile).includes(1)) && 'A red underline marks an overload.',
    uses.length > shown.length && `These are the first ${MOST_ROWS} of ${formatCount(uses.length, 'resource')}.`,
  ];
  const ticks = ticksOver(first, last)
    .filter((time) => time >= first && time <= last)
    .map((time) => markup`<span style="left:${percent(axis(time))}">${labelOf(time)}</span>`);
  return markup`<h2>Schedule</h2>
<p>${notes.filter(Boolean).join(' ')}</p>
<div class="gantt" role="img" aria-label="A Gantt chart of the schedule">
${drawn.map(({ use, profile }) => row(use, profile, hasBars ? axis : undefined))}<div></div><div class="times">${ticks}</div></div>`;
}

const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`;

/** A machine's tasks are drawn one by one if there is an axis to put them on. */
function row(use: ResourceUse, profile: Profile, axis: Axis | undefined): Markup {
  const { name, capacity, bookings } = use;
  const overload = overloadOf(use, profile);
  const alarm = overload.includes(1) && area('overload', overload);
  if (capacity === undefined) {
    const tasks = axis ? bookings.map((booking) => bar(booking, axis)) : area('load', profile.means);
    return markup`<div title="${name}">${name}</div><div class="lane">${tasks}${alarm}</div>\n`;
  }
  const peak = Math.max(...profile.peaks);
  const top = Math.max(peak, capacity) || 1;
  const heights = profile.peaks.map((load) => load / top);
  return markup`<div title="${name}">${name}<br><small>peak ${formatValue(peak)} of ${formatValue(capacity)}</small></div>
<div class="lane tall">${area('load', heights)}${alarm}<hr style="bottom:${percent(capacity / top)}"></div>\n`;
}

function bar({ name, start, end, setup, group }: Booking, axis: Axis): Markup {
  const place = (from: number, to: number): string =>
    `left:${percent(Math.max(0, axis(from)))};width:${percent(axis(to) - Math.max(0, axis(from)))}`;
  const colour = group === undefined ? '--tint:0%' : `--hue:${hueOf(group)}`;
  // A bar shows as many whole parts of the name as fit, since `job2` cut from `job26` would mislead.
  const parts = name.split(/(?=[. ])/).map((part) => markup`<span>${part}</span>`);
  const title = `${name}: ${formatValue(start)} to ${formatValue(end)}`;
  return markup`${setup > 0 && markup`<i style="${place(start - setup, start)}"></i>`}<b style="${place(start, end)};${colour}" title="${title}">${parts}</b>`;
}

/** The highest and the mean load in each column. */
interface Profile {
  readonly peaks: Float64Array;
  readonly means: Float64Array;
}

function profileOf(bookings: readonly Booking[], axis: Axis): Profile {
  const [peaks, means] = [new Float64Array(COLUMNS), new Float64Array(COLUMNS)];
  const changes = bookings
    .flatMap(({ start, end, demand }) => [
      { place: COLUMNS * axis(start), change: demand },
      { place: COLUMNS * axis(end), change: -demand },
    ])
    .sort((a, b) => a.place - b.place);
  let [load, from] = [0, 0];
  for (const { place, change } of changes) {
    for (let column = Math.floor(from); from < place && column < place; column++) {
      peaks[column] = Math.max(peaks[column], load);
      means[column] += load * (Math.min(place, column + 1) - Math.max(from, column));
    }
    [load, from] = [load + change, place];
  }
  return { peaks, means };
}

const overloadOf = ({ capacity = 1 }: ResourceUse, { peaks }: Profile): Float64Array =>
  peaks.map((load) => Number(load > capacity + TOLERANCE));

/** The area under a height from 0 to 1 for each column. */
function area(kind: 'load' | 'overload', heights: Float64Array): Markup {
  const levels = Array.from(heights, (height) => 99 - Math.round(99 * Math.min(1, height)));
  const steps = levels.map((level, column) => (level === levels[column - 1] ? '' : `H${column}V${level}`));
  return markup`<svg class="${kind}" viewBox="0 0 ${COLUMNS} 99" preserveAspectRatio="none"><path d="M0 99${steps.join('')}H${COLUMNS}V99"/></svg>`;
}
