import type { Domains, ImplicitConstraint, ImplicitMove, MoveContext, Random } from '@oneway/core';

/** The share of moves in which another row makes the opposite change, which keeps the sums across rows as they are. */
const TRADE_SHARE = 0.4;
/** Such a row is looked for among this many. */
const TRADE_DRAWS = 8;

/** Rows of 0/1 variables, none in two of them, that each hold a single 1. A move carries it to another place. */
export class ExactlyOne implements ImplicitConstraint {
  readonly variables: readonly number[];

  constructor(
    private readonly rows: readonly (readonly number[])[],
    private readonly domains: Domains,
  ) {
    this.variables = rows.flat();
  }

  establish(values: Float64Array, random: Random): boolean {
    const { lower, upper } = this.domains;
    return this.rows.every((row) => {
      const open = random.shuffle(row.filter((variable) => upper[variable] === 1));
      const chosen = open.find((each) => lower[each] === 1) ?? open.find((each) => values[each] === 1) ?? open[0];
      for (const variable of row) values[variable] = +(variable === chosen);
      return row.every((variable) => values[variable] >= lower[variable]) && open.length > 0;
    });
  }

  open({ state, random }: MoveContext): ImplicitMove {
    const { rows } = this;
    const rowOf = Int32Array.from(rows.flatMap((row, at) => row.map(() => at)));
    const placeOf = Int32Array.from(rows.flatMap((row) => [...row.keys()]));
    const lastPlace = new Int32Array(rows.length);
    const isOn = (variable: number): boolean => state.values[variable] === 1;
    const canCarry = (row: readonly number[], from: number, to: number): boolean =>
      isOn(row[from]) && state.isMovable(row[from]) && state.isMovable(row[to]);
    return (position, move) => {
      const at = rowOf[position];
      const row = rows[at];
      if (!isOn(row[lastPlace[at]])) lastPlace[at] = Math.max(0, row.findIndex(isOn));
      const from = lastPlace[at];
      const to = placeOf[position] === from ? random.below(row.length) : placeOf[position];
      if (to === from || !canCarry(row, from, to)) return false;
      move.add(row[from], 0).add(row[to], 1);
      for (let draws = random.chance(TRADE_SHARE) ? TRADE_DRAWS : 0; draws > 0 && move.size === 2; draws--) {
        const other = rows[random.below(rows.length)];
        if (other.length === row.length && canCarry(other, to, from)) move.add(other[to], 0).add(other[from], 1);
      }
      return true;
    };
  }
}
