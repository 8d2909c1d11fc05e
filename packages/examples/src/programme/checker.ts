import type { Audit } from '../common/example.js';
import type { Conference, Wish } from './wishes.js';

/** Judges a programme, given each talk's cell. Cells are numbered room by room within a slot, and slot by slot. */
export function auditProgramme({ days, slotsPerDay, rooms, wishes }: Conference, cells: readonly number[]): Audit {
  const faults = cells.flatMap((cell, talk) => {
    if (!Number.isInteger(cell) || cell < 0 || cell >= days * slotsPerDay * rooms) return [`talk ${talk} has no place`];
    const first = cells.indexOf(cell);
    return first < talk ? [`talks ${first} and ${talk} are in one room at one time`] : [];
  });
  const places = cells.map((cell) => ({
    room: cell % rooms,
    slot: Math.floor(cell / rooms),
    day: Math.floor(cell / (rooms * slotsPerDay)),
  }));
  const isMet = (wish: Wish): boolean => {
    const { room, slot, day } = places[wish.talk];
    switch (wish.kind) {
      case 'apart':
        return slot !== places[wish.other].slot;
      case 'sameRoom':
        return room === places[wish.other].room;
      case 'sameDay':
        return day === places[wish.other].day;
      case 'before':
        return slot < places[wish.other].slot;
      case 'notOnDay':
        return day !== wish.day;
      case 'largeRoom':
        return room <= wish.smallest;
    }
  };
  return { objective: wishes.reduce((total, wish) => total + (isMet(wish) ? 0 : wish.weight), 0), faults };
}
