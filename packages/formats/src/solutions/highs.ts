import { noSolution, numberAt, type Style, wordsOf } from './listing.js';

/** `name value` lines after `# Columns COUNT`. The sparse style negates the count, and ends each line in an index. */
export const highsRaw: Style = {
  opening: /^(Model status(\s*:.*)?|# Primal solution values)$/i,
  reader(listing) {
    let valueFromEnd: number | undefined;
    return {
      read(line): void {
        const text = wordsOf(line);
        if (valueFromEnd === undefined) {
          if (/^None$/i.test(text)) throw noSolution(line);
          if (/^Objective\s/i.test(text)) listing.objective = numberAt(line);
          if (!/^#\s+Columns\s/i.test(text)) return;
          listing.announced = Math.abs(numberAt(line));
          valueFromEnd = numberAt(line) < 0 ? 2 : 1;
        } else if (listing.listed < listing.announced) {
          const valueField = Math.max(1, line.count - valueFromEnd);
          listing.set(line.field(0, valueField - 1), numberAt(line, valueField), line);
        }
      },
      finish(cursor): void {
        if (valueFromEnd === undefined) throw cursor.error('the file is cut short: it has no "# Columns"');
      },
    };
  },
};

/** A table of `index [status] lower upper primal [dual] [type] name`, one of the rows, and then the objective. */
export const highsPretty: Style = {
  opening: /^Columns$/i,
  reader(listing) {
    let [hasTypes, isPastColumns] = [false, false];
    return {
      read(line): void {
        const text = wordsOf(line);
        isPastColumns ||= /^Rows$/i.test(text);
        if (/^Objective value\s*:/i.test(text)) listing.objective = numberAt(line);
        if (/^Index\s/i.test(text)) hasTypes = /\sType\s/i.test(text);
        else if (!isPastColumns && !/^Columns$/i.test(text)) {
          const isNumber = (field: number): boolean => field < line.count - 1 && !Number.isNaN(line.value(field));
          const primal = isNumber(1) ? 3 : 4;
          if (!isNumber(primal)) throw line.error('the column has no primal value, so the file holds no solution');
          const nameField = Math.min(primal + 1 + +isNumber(primal + 1) + +hasTypes, line.count - 1);
          listing.set(line.field(nameField, line.count - 1), numberAt(line, primal), line);
        }
      },
      finish(cursor): void {
        if (!isPastColumns) throw cursor.error('the file is cut short: it has no "Rows"');
      },
    };
  },
};

/** The counts, three flags, and after `Columns` a line for each that starts with its value. */
export const highsOldRaw: Style = {
  opening: /^\d+\s+\d+\s+:\s+Number of columns/i,
  reader(listing) {
    let isAtValues = false;
    return {
      read(line): void {
        const text = wordsOf(line);
        if (isAtValues && listing.listed < listing.announced) listing.setNext(numberAt(line, 0), line);
        else if (highsOldRaw.opening.test(text)) listing.announceUnnamed(numberAt(line, 0), line);
        else if (/^F\s+Primal/i.test(text)) throw noSolution(line);
        isAtValues ||= /^Columns$/i.test(text);
      },
    };
  },
};
