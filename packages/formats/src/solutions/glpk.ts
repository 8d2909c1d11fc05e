import { noSolution, numberAt, type Style, wordsOf } from './listing.js';

/** `s kind rows columns status… objective`, then `j index [status] value [dual]` for each column. HiGHS writes it too. */
export const glpkRaw: Style = {
  opening: /^(c\s+Problem:|s\s+(mip|bas|ipt)\s+\d+\s+\d+\s)/,
  reader(listing) {
    let valueField = 2;
    return {
      read(line): void {
        if (line.field(0) === 'j') listing.setNext(numberAt(line, valueField), line);
        if (line.field(0) !== 's') return;
        listing.announceUnnamed(numberAt(line, 3), line);
        if (!/^[of]$/.test(line.field(4))) throw noSolution(line);
        listing.objective = numberAt(line);
        valueField = line.field(1) === 'bas' ? 3 : 2;
      },
    };
  },
};

/** The report for people, with `index name [status] activity …` for each column. HiGHS writes it too. */
export const glpkReport: Style = {
  opening: /^Problem:/,
  reader(listing) {
    let isAtColumns = false;
    /** A long name has a line to itself. */
    let name: string | undefined;
    return {
      read(line): void {
        const text = wordsOf(line);
        if (!isAtColumns) {
          if (/^Status:.*(EMPTY|UNDEFINED|INFEASIBLE|UNBOUNDED)/.test(text)) throw noSolution(line);
          if (text.startsWith('Columns:')) listing.announced = numberAt(line, 1);
          if (text.startsWith('Objective:')) listing.objective = numberAt(line, line.count - 2);
          isAtColumns = /^No\.\s+Column name/.test(text);
        } else if (listing.listed < listing.announced && !text.startsWith('--')) {
          const first = name === undefined ? 2 : 0;
          if (line.count < first) throw line.error('expected an index and a name');
          name ??= line.field(1);
          if (line.count === first) return;
          listing.set(name, numberAt(line, Number.isNaN(line.value(first)) ? first + 1 : first), line);
          name = undefined;
        }
      },
    };
  },
};

/** Numbers alone, as CBC's `gsolution` writes: the counts, the status and objective, the rows, and the columns. */
export const glpkOldRaw: Style = {
  opening: /^\d+\s+\d+$/,
  reader(listing) {
    let [seen, rows] = [0, 0];
    return {
      read(line): void {
        if (++seen === 1) {
          rows = numberAt(line, 0);
          listing.announceUnnamed(numberAt(line), line);
        } else if (seen === 2) listing.objective = numberAt(line);
        else if (seen > 2 + rows) listing.setNext(numberAt(line, line.count === 3 ? 1 : 0), line);
      },
    };
  },
};
