/** The level of soft constraints, whose violation counts against the objective. */
export const SOFT = 0;
