import { randomStart } from '../../construction/random-start.js';
import { beforeHeavyWork } from '../../framework/heavy.js';
import { onLinear } from '../../lp/on-linear.js';
import { checkProcedure, limitsOf, type Procedure } from '../../framework/procedure.js';
import { readSettings } from '../../framework/settings.js';
import { type WsatOptions, wsatSettings } from './options.js';
import { scoreWeights } from './score.js';
import { Walker } from './walker.js';

/**
 * WSAT(OIP) (Walser, 1999): repairs one violated row after another, hard or soft, by the move that is best for a score
 * of fixed weights. It needs linear rows. The first try starts from the current assignment.
 */
export function wsat(options: WsatOptions = {}): Procedure {
  const limits = limitsOf('wsat', options, { ...wsatSettings, from: true });
  const settings = readSettings(wsatSettings, options, 'wsat');
  const from = checkProcedure(options.from ?? randomStart({ pZero: settings.pZero }), 'wsat: from');
  return onLinear('wsat', limits, function* (search) {
    yield* beforeHeavyWork(search);
    const weights = search.once(settings, () => scoreWeights(search, settings));
    for (let tries = 0; tries < settings.maxTries; tries++) {
      if (tries > 0) yield* from.run(search);
      const walker = new Walker(search, weights, settings);
      while (walker.moves < settings.maxMoves) {
        if (walker.isPerfect) return search.prove(search.state.quality[0]);
        walker.step();
        if (search.shouldYield()) yield;
      }
    }
  });
}
