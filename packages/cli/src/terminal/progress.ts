import type { Progress } from '@oneway/search';
import { isUsefulBound } from './bound.js';
import { formatCount, formatObjectives, formatValue } from './layout.js';
import type { Terminal } from './terminal.js';

/** Seconds between redraws of the live line: often enough to look alive, seldom enough to cost nothing. */
const REDRAW_SECONDS = 0.1;
/** Seconds between plain lines while the search improves, so that a log stays short. */
const IMPROVING_SECONDS = 1;
/** Seconds between plain lines without news, so that a log shows the search to be alive. */
const QUIET_SECONDS = 10;

/** Returns an `onProgress` that keeps one live line on a terminal, and prints occasional plain lines elsewhere. */
export function showProgress(terminal: Terminal): (progress: Progress) => void {
  let shownAt = -Infinity;
  let shownFeasible = false;
  let hasNews = false;
  return (progress) => {
    hasNews ||= progress.improved;
    const pause = terminal.isLive ? REDRAW_SECONDS : hasNews ? IMPROVING_SECONDS : QUIET_SECONDS;
    if (progress.seconds - shownAt < pause && progress.feasible === shownFeasible) return;
    shownAt = progress.seconds;
    shownFeasible = progress.feasible;
    hasNews = false;
    if (terminal.isLive) terminal.redraw(describe(progress));
    else terminal.note([describe(progress)]);
  };
}

function describe({ seconds, steps, objectives, feasible, violation, bound }: Progress): string {
  const parts = [
    `${seconds.toFixed(1).padStart(6)} s`,
    formatCount(steps, 'step').padStart(17),
    feasible ? `objective ${formatObjectives(objectives)}` : `not feasible yet, violation ${formatValue(violation)}`,
  ];
  if (isUsefulBound(bound, objectives[0])) parts.push(`bound ${formatValue(bound)}`);
  return parts.join('  ');
}
