import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import type { Search } from '../framework/search.js';
import type { TaskNetwork } from '../scheduling/network/task-network.js';
import { activityListSearch } from './on-demand.js';

/** The search for a makespan under cumulative resources. It cannot see side rows. */
function activityListMember({ makespan, resources, sideRows }: TaskNetwork): PortfolioMember {
  const suits = makespan !== undefined && resources.some(({ isMachine }) => !isMachine);
  const claim = !suits ? Claim.none : sideRows.length === 0 ? Claim.dominant : Claim.slight;
  return { procedure: activityListSearch(), claim, follows: false, runsOnce: true };
}

/** The members of `auto` that work on a task network, in the order of their first turns. They start from a dispatched schedule. */
export function scheduleMembers(_search: Search, network: TaskNetwork): PortfolioMember[] {
  return [activityListMember(network)];
}
