import type { PortfolioMember } from '../combinators/portfolio-member.js';
import type { Search } from '../framework/search.js';
import type { TaskNetwork } from '../scheduling/network/task-network.js';

/** The members of `auto` that work on a task network, in the order of their first turns. They start from a dispatched schedule. */
export function scheduleMembers(_search: Search, _network: TaskNetwork): PortfolioMember[] {
  return [];
}
