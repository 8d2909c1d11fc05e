import { Random } from 'oneway';
import { upTo } from '../common/grid.js';

/** A machine that can do a step, and the minutes that it needs. */
export interface Option {
  readonly machine: number;
  readonly minutes: number;
}

/** An order's steps are done one after the other. Each minute after `due` costs its `weight`. */
export interface Order {
  readonly material: number;
  readonly release: number;
  readonly due: number;
  readonly weight: number;
  readonly steps: readonly (readonly Option[])[];
}

/** A machine does no work from `stops` to `resumes`, and is then ready for any material. */
export interface Machine {
  readonly name: string;
  readonly stops: number;
  readonly resumes: number;
}

/** The machines of a workshop and the orders on its books. */
export interface Workshop {
  readonly machines: readonly Machine[];
  readonly orders: readonly Order[];
  /** The minutes that a machine needs to change from one material to another. */
  readonly changeover: readonly (readonly number[])[];
}

const STAGES = ['saw', 'lathe', 'mill', 'grinder'];
const MATERIALS = 3;

/** Generated orders, which each need three of four kinds of machine. There are two machines of each kind. */
export function randomWorkshop(orderCount: number): Workshop {
  const random = new Random(1);
  const span = 12 * orderCount;
  const machines = STAGES.flatMap((stage) =>
    ['A', 'B'].map((letter) => {
      const stops = random.below(span);
      return { name: `${stage} ${letter}`, stops, resumes: stops + 30 };
    }),
  );
  const optionsAt = (stage: number): Option[] => {
    const minutes = 10 + random.below(30);
    return [0, 1].map((unit) => ({ machine: 2 * stage + unit, minutes: minutes + random.below(10) }));
  };
  const orders = upTo(orderCount).map(() => {
    const [skipped, release] = [random.below(STAGES.length), random.below(span / 2)];
    const steps = upTo(STAGES.length)
      .filter((stage) => stage !== skipped)
      .map(optionsAt);
    const due = release + 90 + random.below(span / 2);
    return { material: random.below(MATERIALS), release, due, weight: 1 + random.below(3), steps };
  });
  const changeover = upTo(MATERIALS).map((from) =>
    upTo(MATERIALS).map((to) => (from === to ? 0 : 8 + random.below(8))),
  );
  return { machines, orders, changeover };
}
