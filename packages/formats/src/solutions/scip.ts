import { noSolution, numberAt, type Style, wordsOf } from './listing.js';

/** A status, the objective, and `name value (obj:cost)` for each variable that is not 0. */
export const scip: Style = {
  opening: /^(solution status:|objective value:|no solution available)|\s\(obj:\S+\)$/i,
  reader: (listing) => ({
    read(line): void {
      const text = wordsOf(line);
      if (/^solution status:/i.test(text)) return;
      if (/^no solution available|^objective value:\s*[+-]?inf/i.test(text)) throw noSolution(line);
      if (/^objective value:/i.test(text)) {
        listing.objective = numberAt(line);
        return;
      }
      const valueField = Math.max(1, line.count - (/\(obj:\S+\)$/.test(text) ? 2 : 1));
      const name = line.field(0, valueField - 1);
      // SCIP gives each indicator row a slack variable of its own.
      if (listing.has(name) || !name.startsWith('indslack_')) listing.set(name, numberAt(line, valueField), line);
    },
  }),
};
