import type { Procedure } from '../framework/procedure.js';
import { readParameters } from '../framework/settings.js';
import { auto, type AutoMember } from './auto.js';

/** The tree searches that one thread is enough for. */
const COMPLETE_MEMBERS: AutoMember[] = ['restartingSearch', 'branchAndBound', 'boundAscent', 'wholeModel'];

const autoParameters = {
  without: {
    byDefault: '',
    expected: 'names with commas between',
    accepts: (value: unknown): boolean => typeof value === 'string',
  },
};

/** What the name `auto` stands for. With `isLocal`, it leaves proofs to another thread. */
export function autoByName(parameters: object = {}, isLocal = false): Procedure {
  const { without } = readParameters(autoParameters, parameters, 'the strategy auto');
  return auto({
    without: [...(without.split(',').filter(Boolean) as AutoMember[]), ...(isLocal ? COMPLETE_MEMBERS : [])],
  });
}
