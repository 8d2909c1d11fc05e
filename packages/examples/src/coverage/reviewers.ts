import { Model, type Solution, sum, type Variable } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';
import { type Conference, Interest } from './conference.js';
import { chosenIn, withUndecided } from './decisions.js';
import { dominatingWeight } from './dominating-weight.js';
import { type Allocation, auditReviewers, reviewCounts } from './reviewers-audit.js';

/**
 * Hands papers to reviewers who bid for them, with balanced loads. It fills as many reviews as it can first, and then
 * favours bids of major interest and avoids those of minor interest (Walser 1999, section 6.2.3).
 */
export function reviewers(conference: Conference): BuiltExample {
  const { paperCount, reviewsPerPaper, leastLoad, mostLoad, bids } = conference;
  const model = new Model();
  const reviewWeight = dominatingWeight(bids.reduce((total, { size }) => total + size, 0));
  const reviews = bids.map(
    (bid, reviewer) => new Map([...bid.keys()].map((paper) => [paper, model.boolVar(`reviews[${reviewer},${paper}]`)])),
  );

  for (const paper of upTo(paperCount)) {
    const count = sum(reviews.flatMap((options) => options.get(paper) ?? []));
    model.require(count.le(reviewsPerPaper), { name: `economy[${paper}]` });
    model.prefer(count.ge(reviewsPerPaper), { name: `reviewed[${paper}]`, weight: reviewWeight });
  }
  reviews.forEach((options, reviewer) => {
    const load = sum([...options.values()]);
    model.require(load.ge(Math.min(leastLoad, options.size)), { name: `underload[${reviewer}]` });
    model.require(load.le(mostLoad), { name: `overload[${reviewer}]` });
    const optionsOf = (interest: Interest): Variable[] =>
      [...options].filter(([paper]) => bids[reviewer].get(paper) === interest).map(([, option]) => option);
    const major = optionsOf(Interest.major);
    model.prefer(sum(major).ge(Math.min(mostLoad, major.length)), { name: `major[${reviewer}]` });
    model.prefer(sum(optionsOf(Interest.minor)).le(0), { name: `minor[${reviewer}]` });
  });

  const decisions = reviews.flatMap((options) => [...options.values()]);
  const allocationOf = (solution: Solution): Allocation => reviews.map((options) => chosenIn(solution, options));
  return {
    model,
    render: (solution) => renderReviewers(conference, allocationOf(solution)),
    audit: (solution) =>
      withUndecided(auditReviewers(conference, allocationOf(solution), reviewWeight), solution, decisions),
  };
}

function renderReviewers(conference: Conference, allocation: Allocation): string {
  const { reviewsPerPaper, bids } = conference;
  const marks = { [Interest.minor]: '-', [Interest.ordinary]: '', [Interest.major]: '+' };
  const offered = bids.flatMap((bid) => [...bid.values()]);
  const granted = bids.map((bid, reviewer) => [...bid].filter(([paper]) => allocation[reviewer].includes(paper)));
  const shares = Object.entries(Interest).map(([name, interest]) => {
    const met = granted.flat().filter((bid) => bid[1] === interest);
    return `${met.length} of ${offered.filter((other) => other === interest).length} ${name}`;
  });
  const short = reviewCounts(conference, allocation).flatMap((reviews, paper) =>
    reviews < reviewsPerPaper ? [`${paper} (${reviews})`] : [],
  );
  return [
    `bids met: ${shares.join(', ')}; + marks major interest and - minor`,
    ...granted.map(
      (met, reviewer) => `reviewer ${reviewer}: ${met.map(([paper, interest]) => paper + marks[interest]).join(' ')}`,
    ),
    `papers with fewer than ${reviewsPerPaper} reviews: ${short.join(', ') || 'none'}`,
  ].join('\n');
}
