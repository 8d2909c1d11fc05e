/** The least power of ten above `lesserTotal`. As a weight it ranks a goal first, and both read off the objective. */
export const dominatingWeight = (lesserTotal: number): number => 10 ** String(lesserTotal).length;
