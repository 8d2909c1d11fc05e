/** The share of its random cases that a property test tries. `npm test` tries a fifth, to stay quick; CI tries all. */
export const CASES = Number(process.env.CASES ?? 0.2);

/** A number of random cases, or a count over them, scaled to that share. */
export const sampled = (count: number): number => Math.ceil(count * CASES);
