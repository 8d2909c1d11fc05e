import type { Problem } from '@oneway/models';

/** The first variable that has more than two values, or −1. */
export function firstNonBinary({ domains }: Problem): number {
  return domains.lower.findIndex((lower, node) => lower !== domains.upper[node] && !domains.isBinary(node));
}
