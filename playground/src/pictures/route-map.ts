import { drawing, html, svg } from '../dom.js';
import type { Routes } from '../messages.js';
import { colourOf } from './scales.js';

/** Pixels. */
const [TALLEST, MARGIN, DEPOT] = [390, 10, 12];

export function routeMap({ points, depot, routes }: Routes, width: number): Element[] {
  const [[left, across], [top, down]] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values), Math.max(...values) - Math.min(...values) || 1];
  });
  const scale = Math.min((width - 2 * MARGIN) / across, (TALLEST - 2 * MARGIN) / down);
  const places = points.map(([x, y]) => [
    (width - scale * across) / 2 + scale * (x - left),
    MARGIN + scale * (y - top),
  ]);
  const [x, y] = places[depot].map((middle) => middle - DEPOT / 2);
  const r = width < 500 ? 2 : 3.2;
  const rounds = routes.map(({ name, stops }, at) =>
    svg(
      'g',
      { class: 'route', color: colourOf(at) },
      svg('title', {}, name),
      svg('polygon', { points: [depot, ...stops].map((stop) => places[stop]).join(' ') }),
      ...stops.map((stop) => svg('circle', { cx: places[stop][0], cy: places[stop][1], r })),
    ),
  );
  const keys = routes.map(({ name, stops }, at) =>
    html('li', {}, html('i', { style: `background: ${colourOf(at)}` }), `${name}: ${stops.length} stops`),
  );
  return [
    drawing('A map of the routes', width, scale * down + 2 * MARGIN, [
      ...rounds,
      svg('rect', { class: 'depot', x, y, width: DEPOT, height: DEPOT, rx: 2 }, svg('title', {}, 'The depot')),
    ]),
    html('ul', { class: 'legend' }, ...keys),
  ];
}
