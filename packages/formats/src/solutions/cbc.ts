import { parseNumber, whyNotANumber } from '../text/number.js';
import { noSolution, numberAt, type Style, wordsOf } from './listing.js';

const STATUS = /\s-\s+objective value\s+\S+$/i;

/** A status with the objective, then `[**] index name value dual` for the columns. The rows may come before them. */
export const cbc: Style = {
  opening: STATUS,
  reader(listing) {
    let entries: { index: number; name: string; value: number; number: number }[] = [];
    return {
      read(line): void {
        if (listing.objective === undefined) {
          if (/infeasible|unbounded|no integer solution/i.test(wordsOf(line))) throw noSolution(line);
          listing.objective = numberAt(line);
          return;
        }
        const first = line.field(0) === '**' ? 1 : 0;
        const index = Number(line.field(first).replace(/^\*\*/, ''));
        if (line.count < first + 4 || !Number.isInteger(index))
          throw line.error('expected an index, a name, a value and a reduced cost, as CBC writes them');
        // The count starts again where the rows end.
        if (index <= (entries.at(-1)?.index ?? -1)) entries = [];
        const name = line.field(first + 1, line.count - 3);
        entries.push({ index, name, value: numberAt(line, line.count - 2), number: line.number });
      },
      finish(cursor): void {
        for (const { name, value, number } of entries) listing.set(name, value, cursor, number);
      },
    };
  },
};

/** `name,value` lines under a header. A name may hold commas. */
export const cbcCsv: Style = {
  opening: /^name,solution$/i,
  reader: (listing) => ({
    read(line): void {
      const text = line.field(0, line.count - 1);
      if (cbcCsv.opening.test(text)) return;
      const comma = text.lastIndexOf(',');
      if (comma < 0) throw line.error('expected a name, a comma and a value');
      const word = text.slice(comma + 1).trim();
      if (!Number.isFinite(parseNumber(word))) throw line.error(whyNotANumber(word));
      listing.set(text.slice(0, comma).trim(), parseNumber(word), line);
    },
  }),
};
