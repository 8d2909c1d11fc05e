import { InputError } from '@oneway/core';
import type { Window } from './instance.js';

/** Each vehicle is a list variable, so a header may not ask for any number of them. */
const MOST_VEHICLES = 100_000;

export function checkVehicleCount(count: number): number {
  if (Number.isInteger(count) && count >= 1 && count <= MOST_VEHICLES) return count;
  throw new InputError(`the number of vehicles is ${count}, but must be a whole number from 1 to ${MOST_VEHICLES}`);
}

export function checkWindow(earliest: number, latest: number): Window {
  if (earliest > latest) throw new InputError(`the time window opens at ${earliest}, after it closes at ${latest}`);
  return [earliest, latest];
}
