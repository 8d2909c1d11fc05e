/** The command's exit codes. */
export const ExitCode = { success: 0, notFeasible: 1, badInput: 2 } as const;

/** One of the command's exit codes. */
export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];
