import { explain, formatSolution, type Solution } from 'oneway';
import type { Frame, Picture, Rule } from '../messages.js';
import { faultOf, type Loaded } from './source.js';
import { pictureOf } from './views.js';

/** A model file can have as many families of rules as it has rows. The worst come first. */
const MOST_RULES = 40;

function rulesOf(solution: Solution, objectiveName = 'objective'): Rule[] {
  const { groups, objective, penalties } = explain(solution);
  const term = solution.model.sense === 'minimize' ? objective - penalties[0] : objective + penalties[0];
  const rules = groups.slice(0, MOST_RULES).map(({ name, priority, breaches, cost }): Rule => {
    return { name, kind: priority > 0 ? 'hard' : 'soft', breaches: breaches.length, cost };
  });
  // The two sums may differ by rounding where the objective has no term of its own.
  if (Math.abs(term) < 1e-9) return rules;
  return [{ name: String(objectiveName), kind: 'objective', breaches: 0, cost: term }, ...rules];
}

function fileOf(solution: Solution): Frame['file'] {
  try {
    return formatSolution(solution);
  } catch (error) {
    return faultOf(error);
  }
}

async function listingOf(solution: Solution, output: NonNullable<Loaded['output']>): Promise<Picture> {
  return { type: 'listing', text: solution.feasible ? await output(solution) : 'No solution has been found.' };
}

export async function frameOf(solution: Solution, { view, output }: Loaded): Promise<Frame> {
  const { feasible, objective } = solution;
  const picture = output ? await listingOf(solution, output) : pictureOf(solution, view);
  const rules = rulesOf(solution, view?.objective);
  return { feasible, objective, picture, rules, file: fileOf(solution) };
}
