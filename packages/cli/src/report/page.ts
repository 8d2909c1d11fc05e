import { basename } from 'node:path';
import type { Picture } from '@oneway/formats';
import { explain, type Group, outlineOf } from '@oneway/models';
import type { Progress, Result } from '@oneway/search';
import { describeGroup, describeVariables } from '../terminal/explanation.js';
import { formatCount, formatValue } from '../terminal/layout.js';
import { describeSize, factsOf } from '../terminal/summary.js';
import { chart, type Series } from './chart.js';
import { gantt } from './gantt.js';
import { graph } from './graph.js';
import type { History } from './history.js';
import { type Markup, markup } from './markup.js';
import { resourceUsesOf } from './resource-use.js';
import { routeMap } from './route-map.js';
import { STYLE } from './style.js';

const LISTED_GROUPS = 50;
const LISTED_BREACHES = 50;

/** A solve as one HTML page, which has no script and loads nothing. */
export function reportPage(file: string, result: Result, history: History, picture?: Picture): string {
  const name = basename(file);
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}: oneway report</title>
${STYLE}
<h1>${name}</h1>
<p>${describeSize(result.model)}</p>
<dl>${factsOf(result).map(([heading, text]) => markup`<dt>${heading}</dt><dd>${text}</dd>`)}</dl>
${picture && drawing(picture)}
${gantt(resourceUsesOf(result))}
<h2>Over time</h2>
${curves(history.points, result.seconds)}
<h2>Broken constraints</h2>
${constraints(result)}
<h2>Search parts</h2>
${parts(result)}
<h2>Dependency graph</h2>
${dependencies(result)}
</html>
`.text;
}

function drawing(picture: Picture): Markup {
  switch (picture.kind) {
    case 'map':
      return routeMap(picture);
  }
}

function curves(points: readonly Progress[], seconds: number): Markup {
  const seriesOf = (name: Series['name'], shown = points): Series => ({
    name,
    points: shown.flatMap((point) => (point[name] === undefined ? [] : [[point.seconds, point[name]] as const])),
  });
  if (points.length === 0) return markup`<p>The search did not begin.</p>`;
  const feasible = points.filter((point) => point.feasible);
  // Before it is feasible, an assignment can have any objective.
  const objective = seriesOf('objective', feasible.length > 0 ? feasible : points);
  const lowerRanks = points[0].objectives.slice(1).map((_, at) => {
    const shown = (feasible.length > 0 ? feasible : points).map((point) => ({
      ...point,
      objective: point.objectives[at + 1],
    }));
    const title = `Objective ${at + 2}, in the order of the ranks`;
    return markup`<p>${title}:</p>${chart(title, [seriesOf('objective', shown)], seconds)}`;
  });
  return markup`${chart('The objective and its bound', [objective, seriesOf('bound')], seconds)}${lowerRanks}
${chart('The violation of the hard constraints', [seriesOf('violation')], seconds)}`;
}

function table(kind: string, headings: readonly string[], rows: readonly (readonly string[])[]): Markup {
  return markup`<div class="scroll"><table class="${kind}">
<tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr>
${rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</table></div>`;
}

function constraints(result: Result): Markup {
  const broken = explain(result).groups.filter(({ breaches }) => breaches.length > 0);
  const unlisted = broken.length - LISTED_GROUPS;
  return markup`${result.feasible && markup`<p>Every hard constraint holds.</p>`}
${broken.slice(0, LISTED_GROUPS).map(breachesOf)}
${unlisted > 0 && markup`<p>And ${formatCount(unlisted, 'more group')}.</p>`}`;
}

function breachesOf(group: Group): Markup {
  const { name, priority, breaches } = group;
  const cost = (text: string): string[] => (priority === 0 ? [text] : []);
  const rows = breaches
    .slice(0, LISTED_BREACHES)
    .map((breach) => [
      breach.name,
      formatValue(breach.amount),
      ...cost(formatValue(breach.cost)),
      describeVariables(breach),
    ]);
  return markup`<details${priority > 0 && markup` open`}>
<summary><b class="${priority > 0 ? 'hard' : 'soft'} broken">${name}</b>: ${describeGroup(group)}</summary>
${table('breaches', ['constraint', 'by', ...cost('cost'), 'variables'], rows)}
${breaches.length > rows.length && markup`<p>And ${breaches.length - rows.length} more.</p>`}
</details>`;
}

function parts({ statistics }: Result): Markup {
  const rows = statistics.map(({ name, steps, improvements, seconds }) => [
    name,
    ...[steps, improvements].map((count) => count.toLocaleString('en-US')),
    seconds.toFixed(2),
  ]);
  return markup`<p>Over all threads. A part's figures include those of the parts inside it.</p>
${table('parts', ['part', 'steps', 'improvements', 'seconds'], rows)}`;
}

function dependencies(result: Result): Markup {
  const { layers, isSummary } = outlineOf(result);
  return markup`<p>Variables, on the left, feed invariants and constraints. Soft constraints are dashed, and broken ones coloured.
${isSummary && 'Nodes with like names share a box.'}</p>
${graph(layers)}`;
}
