import { type Booking, LOAD_TOLERANCE } from './bookings.js';
import type { TaskResource } from '../network/task-network.js';

/**
 * Calls `add` with precedences under which the bookings, given in the order of their starts, fit on the resource at any
 * times. Each unit of capacity is handed from one task to the next (Policella and others, 2004).
 */
export function chain(
  { isMachine, capacity, setup, slotCount }: TaskResource,
  bookings: readonly Booking[],
  add: (from: number, to: number, lag: number) => void,
): void {
  if (isMachine) {
    for (let at = 1; at < bookings.length; at++) {
      const { task, use } = bookings[at - 1];
      add(task, bookings[at].task, use.duration + (setup ? setup[use.slot * slotCount + bookings[at].use.slot] : 0));
    }
    return;
  }
  // In the order of their ends, so that a task follows those that leave it the most slack.
  const holders: { booking: Booking; units: number }[] = [];
  let unused = capacity;
  for (const booking of bookings) {
    let needed = booking.use.demand - unused;
    unused = Math.max(0, -needed);
    while (needed > LOAD_TOLERANCE && holders.length > 0) {
      const [holder] = holders;
      add(holder.booking.task, booking.task, holder.booking.use.duration);
      const taken = Math.min(needed, holder.units);
      needed -= taken;
      if ((holder.units -= taken) <= LOAD_TOLERANCE) holders.shift();
    }
    const place = holders.findLastIndex((holder) => holder.booking.end <= booking.end) + 1;
    holders.splice(place, 0, { booking, units: booking.use.demand });
  }
}
