/** Hues this far apart keep near numbers distinct, however many there are. */
const GOLDEN_ANGLE = 137.508;

/** The hue, in degrees, of the route or job with this number. */
export const hueOf = (number: number): string => ((215 + number * GOLDEN_ANGLE) % 360).toFixed(0);
