import { Model, noOverlap, Random } from 'oneway';

/** A random job shop in which every job must end by a deadline. Only the rules that `keeps` picks are stated. */
export function lateShop(size: number, deadline: number, keeps = (_name: string): boolean => true): Model {
  const random = new Random(1);
  const model = new Model();
  const machines = Array.from({ length: size }, () => [] as ReturnType<Model['intervalVar']>[]);
  const require: Model['require'] = (rule, options) =>
    void (keeps(options?.name ?? '') && model.require(rule, options));
  for (let job = 0; job < size; job++) {
    const tasks = random.shuffle([...machines]).map((machine) => {
      machine.push(model.intervalVar({ duration: 1 + random.below(20), latest: 1000 }));
      return machine[job];
    });
    for (let at = 1; at < size; at++) require(tasks[at - 1].end.le(tasks[at].start), { name: `order[${job}]` });
    require(tasks[size - 1].end.le(deadline), { name: `deadline[${job}]` });
  }
  machines.forEach((tasks, at) => require(noOverlap(tasks), { name: `machine[${at}]` }));
  return model;
}
