/** 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman, 1993), by Knuth's reluctant doubling. */
export function* lubySequence(): Generator<number, never> {
  for (let [run, term] = [1, 1]; ; [run, term] = (run & -run) === term ? [run + 1, 1] : [run, 2 * term]) yield term;
}
