// Parameters are checked before a strategy is loaded.
import { oneOf, toggle, wholeNumber } from '../framework/settings.js';
import { discrepancySettings } from '../lns/discrepancy-settings.js';
import { wsatSettings } from '../local/wsat/options.js';

/** The strategy `wsat` also has a switch for each of Walser's combinations with the LP. */
export const wsatParameters = {
  ...wsatSettings,
  presolve: toggle(true),
  start: oneOf('random', 'rounded', 'randomized'),
  bound: toggle(false),
  leash: wholeNumber(Infinity, 0),
  fixing: toggle(false),
  rebound: toggle(false),
};

export const vnsParameters = {
  ...discrepancySettings,
  size: wholeNumber(4, 1),
  /** Beyond this many variables, one rebuild takes as long as thousands of small ones, and finds less. */
  maxSize: wholeNumber(30, 1),
  relax: oneOf('mixed', 'conflict', 'connected'),
};
