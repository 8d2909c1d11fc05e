/** What it costs to go along a list. An empty list costs nothing. */
export interface PathCosts {
  /** Lists that have the same costs give the same object here. */
  readonly legs: Legs;
  /** The places before the first item and after the last, or −1 where there is none. */
  readonly start: number;
  readonly end: number;
  /** Whether the path returns from the last item to the first. It then has no start and no end. */
  readonly isClosed: boolean;
}

/** The cost of going from each place to each other. */
export interface Legs {
  between(from: number, to: number): number;
}
