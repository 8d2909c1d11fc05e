import { type Constraint, type Expr, Model, sum, type Variable } from 'oneway';
import { BYE, othersThan, PLACES, SLOTS, TEAMS } from './data.js';

/** A model with the decisions `at[team,place,slot]`, and the linear expressions in which rules are written. */
export class Fixtures {
  readonly model = new Model();
  private readonly variables = TEAMS.map((team) =>
    PLACES.map((place) => SLOTS.map((slot) => this.model.boolVar(`at[${team},${place},${slot}]`))),
  );

  /** 1 when the team is at the place: its own for a home game, its opponent's for an away game, or `BYE`. */
  at(team: number, place: number, slot: number): Variable {
    return this.variables[team - 1][place][slot - 1];
  }

  /** In how many of the slots the team is at home. */
  homes(team: number, slots: readonly number[]): Expr {
    return this.stays(team, [team], slots);
  }

  /** In how many of the slots the team is away. */
  aways(team: number, slots: readonly number[]): Expr {
    return this.stays(team, othersThan(team), slots);
  }

  /** In how many of the slots the team has a bye. */
  byes(team: number, slots: readonly number[]): Expr {
    return this.stays(team, [BYE], slots);
  }

  /** In how many of the slots the team is at home or has a bye. */
  homesOrByes(team: number, slots: readonly number[]): Expr {
    return this.stays(team, [team, BYE], slots);
  }

  /** In how many of the slots the team is at one of the places. */
  stays(team: number, places: readonly number[], slots: readonly number[]): Expr {
    return sum(slots.flatMap((slot) => places.map((place) => this.at(team, place, slot))));
  }

  /** In how many of the slots two teams meet, on either court. */
  meetings(first: number, second: number, slots: readonly number[]): Expr {
    return this.stays(first, [second], slots).plus(this.stays(second, [first], slots));
  }

  /** Adds a hard constraint called `family[i,j]`, or just `family` without indices. */
  require(family: string, indices: readonly number[], constraint: Constraint): void {
    this.model.require(constraint, { name: indices.length > 0 ? `${family}[${indices.join(',')}]` : family });
  }
}
