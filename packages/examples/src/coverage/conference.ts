import { Random } from 'oneway';
import { upTo } from '../common/grid.js';

/** The classes of interest that a bid can have. */
export const Interest = { minor: 1, ordinary: 2, major: 3 } as const;
/** One of the classes of interest. */
export type Interest = (typeof Interest)[keyof typeof Interest];

/** The submissions to a conference, and its committee's bids to review them. */
export interface Conference {
  readonly paperCount: number;
  /** How many reviews a paper should get, and the most that it may. */
  readonly reviewsPerPaper: number;
  /** The limits on a reviewer's papers. One with fewer bids than `leastLoad` reviews them all. */
  readonly leastLoad: number;
  readonly mostLoad: number;
  /** By reviewer, the interest in each paper bid for. Nobody reviews a paper without a bid. */
  readonly bids: readonly ReadonlyMap<number, Interest>[];
}

/** The size and the rules of CP97, as Walser (1999) gives them. */
const CP97 = { paperCount: 132, reviewsPerPaper: 3, leastLoad: 14, mostLoad: 20 };
const REVIEWERS = 26;
const MOST_BIDS = 30;
/** With the spread of appeal, this leaves about a tenth of the papers short of bids, as at CP97. */
const FEWEST_BIDS = 22;
/** The most popular paper's appeal, where the least popular has 1. */
const GREATEST_APPEAL = 3;

/** Generated bids for a conference of the size of CP97: 132 papers and 26 reviewers. */
export function randomConference(seed = 1): Conference {
  const random = new Random(seed);
  const appeal = upTo(CP97.paperCount).map(() => 1 + (GREATEST_APPEAL - 1) * random.float());
  const classes = Object.values(Interest);
  const bids = upTo(REVIEWERS).map(() => {
    const bidCount = FEWEST_BIDS + random.below(MOST_BIDS - FEWEST_BIDS + 1);
    const papers = new Set<number>();
    while (papers.size < bidCount) {
      const paper = random.below(CP97.paperCount);
      if (random.chance(appeal[paper] / GREATEST_APPEAL)) papers.add(paper);
    }
    return new Map([...papers].sort((a, b) => a - b).map((paper) => [paper, classes[random.below(classes.length)]]));
  });
  return { ...CP97, bids };
}
