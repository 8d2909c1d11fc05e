/** The time per run that the command line gives, or else a suite's own. */
export function secondsFrom(argument: string | undefined, usual: number): number {
  const seconds = Number(argument ?? usual);
  if (seconds > 0 && seconds < Infinity) return seconds;
  throw new Error(`the seconds per run are "${argument}", but must be a positive number`);
}
