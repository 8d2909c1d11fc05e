import type { RouteMap } from '@oneway/formats';
import { formatCount } from '../terminal/layout.js';
import { hueOf } from './hues.js';
import { type Markup, markup } from './markup.js';

/** The longer side of the drawing and the margin around it, in its own units. */
const SIDE = 1000;
const MARGIN = 16;
/** More places than this have no dots, which would hide the routes and swell the page. */
const MOST_DOTS = 2000;
/** With more routes than this, the legs at the depots are faint, since they would cover the rest. */
const FEW_ROUTES = 8;

/** The routes on a map, each in a colour of its own. */
export function routeMap({ places, depots, routes }: RouteMap): Markup {
  const [[left, right], [bottom, top]] = [rangeOf(places.map(({ x }) => x)), rangeOf(places.map(({ y }) => y))];
  const zoom = SIDE / (Math.max(right - left, top - bottom) || 1);
  const x = (place: number): string => (zoom * (places[place].x - left)).toFixed(1);
  const y = (place: number): string => (zoom * (top - places[place].y)).toFixed(1);
  const path = (stops: readonly number[]): string => `M${stops.map((place) => `${x(place)} ${y(place)}`).join(' ')}`;
  const radius = Math.max(2, Math.min(6, 60 / Math.sqrt(places.length))).toFixed(1);
  const dot = (place: number): Markup =>
    markup`<circle cx="${x(place)}" cy="${y(place)}" r="${radius}"><title>${places[place].name}</title></circle>`;

  const drawn = routes.map(({ name, stops }, at) => {
    const visits = [...new Set(stops)].filter((place) => !depots.includes(place));
    const lines =
      routes.length > FEW_ROUTES
        ? markup`<path class="stem" d="${path(stops.slice(0, 2))}${path(stops.slice(-2))}"/><path d="${path(stops.slice(1, -1))}"/>`
        : markup`<path d="${path(stops)}"/>`;
    return markup`<g style="--hue:${hueOf(at)}"><title>${name}: ${formatCount(visits.length, 'stop')}</title>${lines}${places.length <= MOST_DOTS && visits.map(dot)}</g>\n`;
  });
  const reached = new Set([...depots, ...routes.flatMap(({ stops }) => stops)]);
  const missed = [...places.keys()].filter((place) => !reached.has(place));
  const squares = depots.map(
    (place) =>
      markup`<rect x="-8" y="-8" width="16" height="16" transform="translate(${x(place)} ${y(place)})"><title>${places[place].name}</title></rect>`,
  );
  const box = [-MARGIN, -MARGIN, zoom * (right - left) + 2 * MARGIN, zoom * (top - bottom) + 2 * MARGIN];
  return markup`<h2>Routes</h2>
<p>${formatCount(routes.length, 'route')} among ${formatCount(places.length, 'place')}.
${depots.length > 0 && 'A square is a depot.'} ${missed.length > 0 && `Red rings mark ${formatCount(missed.length, 'place')} that no route visits.`}</p>
<svg class="map" role="img" aria-label="A map of the routes" viewBox="${box.map(Math.round).join(' ')}">
${drawn}<g class="missed">${missed.map(dot)}</g>${squares}</svg>`;
}

function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}
