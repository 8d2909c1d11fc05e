import { BYE, othersThan, SLOTS, TEAMS } from './data.js';

/** An answer as plain data: where each team is in each slot. It need not be a round robin. */
export class SeasonTimetable {
  private readonly places: readonly (readonly (readonly number[])[])[];

  constructor(placesOf: (team: number, slot: number) => readonly number[]) {
    this.places = TEAMS.map((team) => SLOTS.map((slot) => placesOf(team, slot)));
  }

  /** Everywhere that the team is said to be. A sound answer has one place. */
  placesOf(team: number, slot: number): readonly number[] {
    return this.places[team - 1][slot - 1];
  }

  /** The other teams that are on this team's court. */
  visitorsOf(host: number, slot: number): number[] {
    return othersThan(host).filter((team) => this.placesOf(team, slot).includes(host));
  }

  /** Whom the team plays, or `BYE`. */
  opponentOf(team: number, slot: number): number {
    const [place = BYE] = this.placesOf(team, slot);
    return place === team ? (this.visitorsOf(team, slot)[0] ?? BYE) : place;
  }

  /** A letter for each of the slots: H at home, A away, and B for a bye. */
  patternOf(team: number, slots: readonly number[] = SLOTS): string {
    const letterAt = (slot: number): string => {
      const [place = BYE] = this.placesOf(team, slot);
      return place === BYE ? 'B' : place === team ? 'H' : 'A';
    };
    return slots.map(letterAt).join('');
  }
}
