import type { Audit } from '../common/example.js';
import type { Party, Visits } from './data.js';

/** Judges who visits whom by the rules of the party. Any answer that keeps them is as good as another. */
export function auditParty({ hosts, guests, periods }: Party, visits: Visits): Audit {
  const faults: string[] = [];
  /** By guest and period, the boats that the crew is on. */
  const routes = guests.map((guest) => periods.map((period) => visits(guest, period)));

  for (const [at, { number }] of guests.entries()) {
    routes[at].forEach(({ length }, step) => {
      if (length !== 1) faults.push(`crew ${number} has ${length} hosts in period ${periods[step]}`);
    });
    for (const host of hosts) {
      const calls = routes[at].filter((boats) => boats.includes(host)).length;
      if (calls > 1) faults.push(`crew ${number} visits boat ${host.number} ${calls} times`);
    }
    for (let other = at + 1; other < guests.length; other++) {
      const meetings = routes[at].filter((boats, step) => boats.some((boat) => routes[other][step].includes(boat)));
      if (meetings.length > 1) faults.push(`crews ${number} and ${guests[other].number} meet ${meetings.length} times`);
    }
  }

  for (const host of hosts) {
    for (const [step, period] of periods.entries()) {
      const visitors = guests.filter((_, at) => routes[at][step].includes(host));
      const aboard = visitors.reduce((people, { crew }) => people + crew, host.crew);
      if (aboard > host.capacity) {
        faults.push(`boat ${host.number} holds ${host.capacity}, but has ${aboard} aboard in period ${period}`);
      }
    }
  }
  return { objective: 0, faults };
}
