import { inLines } from '../common/grid.js';
import type { Party, Visits } from './data.js';

/** A line for each guest crew, with the boat that it visits in each period. */
export function renderParty({ hosts, guests, periods }: Party, visits: Visits): string {
  const cells = guests.flatMap((guest) =>
    periods.map((period) => {
      const numbers = visits(guest, period).map(({ number }) => number);
      return numbers.join('+') || '-';
    }),
  );
  const routes = inLines(cells, periods.length).split('\n');
  return [
    `hosts: ${hosts.map(({ number }) => number).join(' ')}`,
    ...guests.map(({ number }, at) => `crew ${String(number).padStart(2)} visits: ${routes[at]}`),
  ].join('\n');
}
