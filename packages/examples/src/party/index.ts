import type { Example } from '../common/example.js';
import { berthsOf, HOST_SETS, partyHostedBy } from './data.js';
import { progressiveParty } from './model.js';

/** The progressive party, once for each choice of hosts in Walser (1999), table 5.2. */
export const partyExamples: readonly Example[] = HOST_SETS.map((numbers, at) => {
  const party = partyHostedBy(numbers);
  const berths = party.hosts.reduce((total, host) => total + berthsOf(host), 0);
  const people = party.guests.reduce((total, { crew }) => total + crew, 0);
  return {
    name: `party-${at + 1}`,
    summary: `A progressive party: ${people} guests in ${party.guests.length} crews, on hosts with room for ${berths}`,
    seconds: 60,
    build: () => progressiveParty(party),
  };
});
