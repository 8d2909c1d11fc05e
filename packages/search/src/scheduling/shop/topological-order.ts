import type { LongestPaths } from './longest-paths.js';

/** An order of the tasks in which every arc leads forward, kept as arcs are added (Marchetti-Spaccamela, Nanni and Rohnert, 1996). */
export class TopologicalOrder {
  readonly tasks: Int32Array;
  /** By task: its position in `tasks`. */
  readonly ranks: Int32Array;
  private readonly marks: Int32Array;
  private readonly descendants: Int32Array;
  private mark = 0;

  /** `arcs` has the arcs into each task. */
  constructor(
    count: number,
    private readonly arcs: LongestPaths,
  ) {
    this.tasks = new Int32Array(count);
    this.ranks = new Int32Array(count);
    this.marks = new Int32Array(count + 1);
    this.descendants = new Int32Array(count);
  }

  /** Orders the tasks by a key, and by their numbers where keys are equal. */
  sortBy(keys: Float64Array): void {
    const { tasks, ranks } = this;
    for (let task = 0; task < tasks.length; task++) tasks[task] = task;
    tasks.sort((a, b) => keys[a] - keys[b] || a - b);
    for (let rank = 0; rank < tasks.length; rank++) ranks[tasks[rank]] = rank;
  }

  /** Makes a new arc lead forward, as all the others do. False, and nothing changes, if it closes a cycle. */
  admit(from: number, to: number): boolean {
    const { tasks, ranks, marks, descendants, arcs } = this;
    if (from === tasks.length || to === tasks.length || ranks[from] < ranks[to]) return true;
    const first = ranks[to];
    const last = ranks[from];
    if (this.mark === 2 ** 30) marks.fill((this.mark = 0));
    const mark = ++this.mark;
    marks[to] = mark;
    for (let rank = first + 1; rank <= last; rank++)
      if (arcs.hasMarkedNeighbor(tasks[rank], marks, mark)) marks[tasks[rank]] = mark;
    if (marks[from] === mark) return false;
    let free = first;
    let count = 0;
    for (let rank = first; rank <= last; rank++) {
      const task = tasks[rank];
      if (marks[task] === mark) descendants[count++] = task;
      else tasks[(ranks[task] = free++)] = task;
    }
    for (let at = 0; at < count; at++) tasks[(ranks[descendants[at]] = free++)] = descendants[at];
    return true;
  }
}
