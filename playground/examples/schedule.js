// Each job visits every machine, in an order of its own.
// Change anything, and it runs again.
import { max, Model, noOverlap, Random } from 'oneway';

const JOBS = 12;
const machines =
  'Saw Lathe Mill Drill Press Weld Grind Paint'.split(' ');
const random = new Random(5);

const model = new Model();
const tasks = [];
const ends = [];
for (let job = 0; job < JOBS; job++) {
  const unvisited = [...machines.keys()];
  let last;
  while (unvisited.length > 0) {
    const [row] = unvisited.splice(
      random.below(unvisited.length),
      1,
    );
    const name = `job${job + 1}.${machines[row]}`;
    const duration = 10 + random.below(40);
    const interval = model.intervalVar(
      { duration, latest: 3000 },
      name,
    );
    if (last)
      model.require(last.before(interval), {
        name: `order[${name}]`,
      });
    tasks.push({ interval, row, job });
    last = interval;
  }
  const due = 330 + 20 * job;
  model.prefer(last.end.le(due), {
    name: `late job[${job + 1}]`,
  });
  ends.push(last.end);
}

machines.forEach((machine, row) => {
  const own = tasks.filter((task) => task.row === row);
  const name = `one job at a time[${machine}]`;
  model.require(noOverlap(own.map((task) => task.interval)), {
    name,
  });
});
model.minimize(max(ends));

export default model;

// What the page draws.
export const view = {
  type: 'schedule',
  objective: 'makespan',
  rows: machines,
  tasks,
};
