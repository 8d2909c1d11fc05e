import type { Pilot } from './pilot.js';

/** The final temperature is corrected once there has been time for this many moves for the worse, at the wanted acceptance. */
const EXPECTED_PER_LOOK = 20;
/** By how much, at most, over a whole cooling and for each factor of e by which the acceptance is off. */
const CORRECTION = 1.5;
/** Where more than this many times the first acceptance is seen, cooling is so much faster (Johnson and others, 1989). */
const CUTOFF = 3;
const HASTE = 5;

/**
 * Temperatures that fall geometrically. A pilot is too short to tell where moves all but stop being accepted, so the
 * final temperature is corrected on the way, by how the acceptance compares with one that falls geometrically too.
 */
export class Schedule {
  temperature: number;
  private final: number;
  private progress = 0;
  /** Since the last correction. */
  private lookedAt = 0;
  private expected = 0;
  private worsenings = 0;

  constructor(
    pilot: Pilot,
    private readonly acceptance: readonly number[],
    leastHot: number,
  ) {
    [this.temperature, this.final] = acceptance.map((share) => pilot.temperatureFor(share));
    this.temperature = Math.max(this.temperature, leastHot);
  }

  /** Takes note of some steps, after which this share of the cooling is done. */
  advance(progress: number, steps: number, worsenings: number): void {
    const [hot, cold] = this.acceptance;
    if (progress >= 1) return;
    const haste = worsenings > CUTOFF * hot * steps ? HASTE : 1;
    this.temperature *=
      (this.final / this.temperature) ** Math.min(1, (haste * (progress - this.progress)) / (1 - this.progress));
    this.progress = progress;
    this.expected += steps * hot * (cold / hot) ** progress;
    this.worsenings += worsenings;
    if (this.expected < EXPECTED_PER_LOOK) return;
    const excess = Math.max(-1, Math.min(2, Math.log((this.worsenings + 1) / (this.expected + 1))));
    this.final = Math.min(this.temperature, this.final * Math.exp(-CORRECTION * excess * (progress - this.lookedAt)));
    [this.lookedAt, this.expected, this.worsenings] = [progress, 0, 0];
  }
}
