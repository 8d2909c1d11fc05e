import { Model, type Solution, sum, type Variable } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { auditParty } from './checker.js';
import { berthsOf, type Boat, type Party, type Visits } from './data.js';
import { renderParty } from './render.js';

const fits = (guest: Boat, host: Boat): boolean => guest.crew <= berthsOf(host);

/**
 * The 0-1 model of Walser (1999), section 5.1. `visit[host,guest,period]` exists only where the crew fits on the boat.
 * `meet[guest,guest,period]` must be 1 when two crews share a boat, and is free otherwise.
 */
export function progressiveParty(party: Party): BuiltExample {
  const { hosts, guests, periods } = party;
  const model = new Model();
  const hostsOf = (guest: Boat): Boat[] => hosts.filter((host) => fits(guest, host));
  /** By the guest's number, the host's number, and the period less one. */
  const variables: Variable[][][] = [];
  for (const guest of guests) {
    variables[guest.number] = [];
    for (const { number } of hostsOf(guest)) {
      variables[guest.number][number] = periods.map((at) => model.boolVar(`visit[${number},${guest.number},${at}]`));
    }
  }
  const visit = (host: Boat, guest: Boat, period: number): Variable => variables[guest.number][host.number][period - 1];

  for (const host of hosts) {
    const comers = guests.filter((guest) => fits(guest, host));
    for (const period of periods) {
      const aboard = sum(comers.map((guest) => visit(host, guest, period).times(guest.crew)));
      model.require(aboard.le(berthsOf(host)), { name: `capacity[${host.number},${period}]` });
    }
    for (const guest of comers) {
      const calls = sum(periods.map((period) => visit(host, guest, period)));
      model.require(calls.le(1), { name: `visitOnce[${host.number},${guest.number}]` });
    }
  }

  for (const guest of guests) {
    for (const period of periods) {
      const places = sum(hostsOf(guest).map((host) => visit(host, guest, period)));
      model.require(places.eq(1), { name: `oneHost[${guest.number},${period}]` });
    }
  }

  for (const [at, first] of guests.entries()) {
    for (const second of guests.slice(at + 1)) {
      const pair = `${first.number},${second.number}`;
      const meets = periods.map((period) => model.boolVar(`meet[${pair},${period}]`));
      model.require(sum(meets).le(1), { name: `meetOnce[${pair}]` });
      for (const host of hostsOf(first).filter((boat) => fits(second, boat))) {
        for (const period of periods) {
          const together = visit(host, first, period).plus(visit(host, second, period));
          model.require(together.minus(meets[period - 1]).le(1), { name: `link[${host.number},${pair},${period}]` });
        }
      }
    }
  }

  function visitsIn(solution: Solution): Visits {
    return (guest, period) => hostsOf(guest).filter((host) => solution.value(visit(host, guest, period)) !== 0);
  }
  return {
    model,
    render: (solution) => renderParty(party, visitsIn(solution)),
    audit: (solution) => auditParty(party, visitsIn(solution)),
  };
}
