import { allDifferent, type Constraint, div, mod, Model } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { inLines, upTo } from '../common/grid.js';
import { auditProgramme } from './checker.js';
import type { Conference, Wish } from './wishes.js';

/** Gives each talk a cell of its own, which is a slot and a room, so that the wishes that are not met weigh the least. */
export function programme(conference: Conference): BuiltExample {
  const { days, slotsPerDay, rooms, wishes } = conference;
  const model = new Model();
  const talks = days * slotsPerDay * rooms;
  const cells = model.intVars(talks, 0, talks - 1, 'cell');
  model.require(allDifferent(cells), { name: 'one talk at a time in each room' });
  const room = cells.map((cell) => mod(cell, rooms));
  const slot = cells.map((cell) => div(cell, rooms));
  const day = slot.map((each) => div(each, slotsPerDay));
  const ruleFor = (wish: Wish): Constraint => {
    const { talk } = wish;
    switch (wish.kind) {
      case 'apart':
        return slot[talk].ne(slot[wish.other]);
      case 'sameRoom':
        return room[talk].eq(room[wish.other]);
      case 'sameDay':
        return day[talk].eq(day[wish.other]);
      case 'before':
        return slot[talk].lt(slot[wish.other]);
      case 'notOnDay':
        return day[talk].ne(wish.day);
      case 'largeRoom':
        return room[talk].le(wish.smallest);
    }
  };
  // As an expression a rule is 1 or 0, so a wish costs the same however far it is missed.
  for (const wish of wishes)
    model.prefer(ruleFor(wish).toExpr().ge(1), { weight: wish.weight, name: `talk ${wish.talk}: ${wish.kind}` });
  return {
    model,
    audit: (solution) =>
      auditProgramme(
        conference,
        cells.map((cell) => solution.value(cell)),
      ),
    render: (solution) => {
      const taken = cells.map((cell) => solution.value(cell));
      const talkIn = upTo(talks).map((cell) => (taken.includes(cell) ? taken.indexOf(cell) : '-'));
      return `The talks, with a line per slot and a column per room:\n${inLines(talkIn, rooms)}`;
    },
  };
}
