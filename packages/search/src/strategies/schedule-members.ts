import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import type { Search } from '../framework/search.js';
import type { TaskNetwork } from '../scheduling/network/task-network.js';
import { timeSpanOf } from '../scheduling/shop/time-span.js';
import { activityListSearch, partialOrderSearch, scheduleAnnealing, shopSearch } from './on-demand.js';

/** The search for a makespan under cumulative resources. It cannot see side rows. */
function activityListMember({ makespan, resources, sideRows }: TaskNetwork): PortfolioMember {
  const suits = makespan !== undefined && resources.some(({ isMachine }) => !isMachine);
  const claim = !suits ? Claim.none : sideRows.length === 0 ? Claim.dominant : Claim.slight;
  return { procedure: activityListSearch(), claim, follows: false, runsOnce: true };
}

/** The search for a makespan on machines. It cannot see side rows either. */
function shopMember(network: TaskNetwork): PortfolioMember {
  const suits = network.makespan !== undefined && timeSpanOf(network) !== undefined;
  const claim = !suits ? Claim.none : network.sideRows.length === 0 ? Claim.dominant : Claim.slight;
  return { procedure: shopSearch(), claim, follows: false, runsOnce: true };
}

/** The searches for other objectives than a makespan, and for side rows. */
function costMembers({ best }: Search, { makespan, sideRows }: TaskNetwork): PortfolioMember[] {
  if (makespan !== undefined && sideRows.length === 0) return [];
  return [
    { procedure: scheduleAnnealing(), claim: Claim.dominant, follows: false, runsOnce: true, paysLate: true },
    { procedure: partialOrderSearch(), claim: () => (best.feasible ? Claim.minor : Claim.none), follows: false },
  ];
}

/** The members of `auto` that work on a task network, in the order of their first turns. They start from a dispatched schedule. */
export function scheduleMembers(search: Search, network: TaskNetwork): PortfolioMember[] {
  return [shopMember(network), activityListMember(network), ...costMembers(search, network)];
}
