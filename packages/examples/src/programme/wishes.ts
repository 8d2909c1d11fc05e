import { Random } from 'oneway';
import { upTo } from '../common/grid.js';

/** What the organisers would like for one talk, or for it and another. Each wish that is not met costs its weight. */
export type Wish = { readonly talk: number; readonly weight: number } & (
  | { readonly kind: 'apart' | 'sameRoom' | 'sameDay' | 'before'; readonly other: number }
  | { readonly kind: 'notOnDay'; readonly day: number }
  | { readonly kind: 'largeRoom'; readonly smallest: number }
);

/** A conference with a talk for every slot and room. Rooms are numbered from the largest. */
export interface Conference {
  readonly days: number;
  readonly slotsPerDay: number;
  readonly rooms: number;
  readonly wishes: readonly Wish[];
}

const TALKS_PER_TOPIC = 24;

/** Generated wishes, about 5.4 per talk. Most of those for two talks are for two on one topic. */
export function randomConference(days: number, slotsPerDay: number, rooms: number, seed = 1): Conference {
  const random = new Random(seed);
  const talks = days * slotsPerDay * rooms;
  const topics = Math.ceil(talks / TALKS_PER_TOPIC);
  const partnerOf = (talk: number): number => {
    const isRelated = random.chance(0.8);
    const others = upTo(talks).filter((other) => other !== talk && (!isRelated || other % topics === talk % topics));
    return others[random.below(others.length)];
  };
  const some = (perTalk: number): { talk: number; weight: number }[] =>
    upTo(Math.round(perTalk * talks)).map(() => ({ talk: random.below(talks), weight: 1 + random.below(5) }));
  const pairs = (kind: Extract<Wish, { other: number }>['kind'], perTalk: number): Wish[] =>
    some(perTalk).map((wish) => ({ ...wish, kind, other: partnerOf(wish.talk) }));
  const wishes: Wish[] = [
    ...pairs('apart', 2.5),
    ...pairs('sameRoom', 0.75),
    ...pairs('sameDay', 0.75),
    ...pairs('before', 0.5),
    ...some(0.5).map((wish): Wish => ({ ...wish, kind: 'notOnDay', day: random.below(days) })),
    ...some(0.42).map((wish): Wish => ({ ...wish, kind: 'largeRoom', smallest: random.below(rooms >> 1) })),
  ];
  return { days, slotsPerDay, rooms, wishes };
}
