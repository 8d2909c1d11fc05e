import { monitorEventLoopDelay } from 'node:perf_hooks';
import { findConflict } from '@oneway/search';
import { clashingRoster } from '../test/support/clashing-roster.js';
import { printTable, whole } from './report.js';

const TARGET_SECONDS = 5;

/** How long `findConflict` takes on rosters of 1,000 rules, of which three clash or none. Each seed is run once. */
export async function benchConflicts(): Promise<void> {
  const rows: string[][] = [];
  for (const clash of ['requests', 'counting', 'none'] as const)
    for (const seed of [1, 2, 3]) {
      const { model, clashing } = clashingRoster(clash, seed);
      const delay = monitorEventLoopDelay({ resolution: 1 });
      delay.enable();
      const started = performance.now();
      const conflict = await findConflict(model, { timeLimit: TARGET_SECONDS, seed });
      const seconds = (performance.now() - started) / 1000;
      delay.disable();
      const isRight = conflict
        ? conflict.minimal && conflict.constraints.toSorted().join() === clashing.join()
        : clash === 'none' && seconds < TARGET_SECONDS;
      rows.push([clash, `${seed}`, isRight ? 'yes' : 'no', seconds.toFixed(2), whole(delay.max / 1e6)]);
    }
  const header = ['clash', 'seed', 'right answer', 'seconds', 'longest pause of the event loop, ms'];
  printTable(`Conflicts among 1,000 rules (target: ${TARGET_SECONDS} s)`, header, rows);
}
