import type { Audit } from '../common/example.js';
import { upTo } from '../common/grid.js';
import { type Conference, Interest } from './conference.js';

/** By reviewer, the papers to review. */
export type Allocation = readonly (readonly number[])[];

/** By paper, how many reviews it gets. */
export const reviewCounts = ({ paperCount }: Conference, allocation: Allocation): number[] =>
  upTo(paperCount).map((paper) => allocation.filter((papers) => papers.includes(paper)).length);

/**
 * Judges an allocation. A missing review costs `reviewWeight`. A paper of minor interest costs 1, and so does a bid of
 * major interest that is not met although a full load could hold it.
 */
export function auditReviewers(conference: Conference, allocation: Allocation, reviewWeight: number): Audit {
  const { reviewsPerPaper, leastLoad, mostLoad, bids } = conference;
  const faults: string[] = [];
  let objective = 0;
  reviewCounts(conference, allocation).forEach((reviews, paper) => {
    if (reviews > reviewsPerPaper) faults.push(`paper ${paper} has ${reviews} reviews, more than ${reviewsPerPaper}`);
    else objective += reviewWeight * (reviewsPerPaper - reviews);
  });
  allocation.forEach((papers, reviewer) => {
    const least = Math.min(leastLoad, bids[reviewer].size);
    if (papers.length < least) faults.push(`reviewer ${reviewer} has ${papers.length} papers, fewer than ${least}`);
    if (papers.length > mostLoad)
      faults.push(`reviewer ${reviewer} has ${papers.length} papers, more than ${mostLoad}`);
    const countOf = (interest: Interest, among: Iterable<number>): number =>
      [...among].filter((paper) => bids[reviewer].get(paper) === interest).length;
    const hopedFor = Math.min(mostLoad, countOf(Interest.major, bids[reviewer].keys()));
    objective += Math.max(0, hopedFor - countOf(Interest.major, papers)) + countOf(Interest.minor, papers);
  });
  return { objective, faults };
}
