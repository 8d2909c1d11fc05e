import { drawing, html, svg } from '../dom.js';
import type { Schedule } from '../messages.js';
import { colourOf, short, ticks } from './scales.js';

/** Pixels. A bar narrower than `LABELLED` has no room for its job's number. */
const [ROW, GAP, AXIS, LETTER, LABELLED] = [40, 10, 22, 7, 16];

export function gantt({ rows, tasks }: Schedule, width: number): Element[] {
  const left = Math.min(width / 3, 12 + LETTER * Math.max(0, ...rows.map((name) => name.length)));
  const [horizon, bottom] = [Math.max(1, ...tasks.map(({ end }) => end)), ROW * rows.length];
  const x = (time: number): number => left + ((width - left - 14) * time) / horizon;
  const bars = tasks.map(({ name, row, job, start, end }) => {
    const [y, length] = [ROW * row + GAP / 2, x(end) - x(start)];
    return svg(
      'g',
      { class: 'task' },
      svg('title', {}, `${name}: from ${start} to ${end}`),
      svg('rect', { x: x(start), y, width: length, height: ROW - GAP, rx: 3, fill: colourOf(job) }),
      svg('text', { x: x(start) + length / 2, y: ROW * (row + 0.5) + 4 }, length < LABELLED ? '' : String(job + 1)),
    );
  });
  const keys = [...new Set(tasks.map(({ job }) => job))].map((job) =>
    html('li', {}, html('i', { style: `background: ${colourOf(job)}` }), `job ${job + 1}`),
  );
  return [
    drawing('A Gantt chart of the schedule', width, bottom + AXIS, [
      ...ticks(0, horizon, width / 60).flatMap((time) => [
        svg('path', { class: 'grid', d: `M${x(time)} 0V${bottom}` }),
        svg('text', { x: x(time), y: bottom + AXIS - 6, 'text-anchor': 'middle' }, short(time)),
      ]),
      ...rows.map((name, row) => svg('text', { class: 'label', y: ROW * (row + 0.5) + 4 }, name)),
      ...bars,
    ]),
    html('ul', { class: 'legend' }, ...keys),
  ];
}
